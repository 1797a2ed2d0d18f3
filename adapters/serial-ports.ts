// Lists the computer's serial ports, and finds one by its serial number.
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';

export interface PortInfo {
  path: string;
  serialNumber?: string;
  manufacturer?: string;
}

/** Linux's own list, which needs no udevadm. */
export function portsInSysfs(folder = '/sys/class/tty'): PortInfo[] {
  const names = existsSync(folder)
    ? readdirSync(folder).filter((name) => existsSync(join(folder, name, 'device')))
    : [];
  return names.map((name) => {
    // The USB device lies some levels above its port.
    let usb = realpathSync(join(folder, name, 'device'));
    while (usb !== dirname(usb) && !existsSync(join(usb, 'idVendor'))) usb = dirname(usb);
    const read = (file: string): string | undefined =>
      usb !== dirname(usb) && existsSync(join(usb, file))
        ? readFileSync(join(usb, file), 'utf8').trim()
        : undefined;
    return { path: `/dev/${name}`, serialNumber: read('serial'), manufacturer: read('manufacturer') };
  });
}

export async function listPorts(): Promise<PortInfo[]> {
  return process.platform === 'linux' ? portsInSysfs() : (await import('serialport')).SerialPort.list();
}

export function pathOfSerialNumber(serialNumber: string, ports: PortInfo[]): string {
  const paths = ports.filter((port) => port.serialNumber === serialNumber).map(({ path }) => path);
  if (paths.length === 1) return paths[0]!;
  if (paths.length > 1)
    throw new Error(
      `${paths.join(' and ')} share the USB serial number ${serialNumber}. Give a "path" from /dev/serial/by-path`,
    );
  const present = ports.flatMap((port) => port.serialNumber ?? []);
  throw new Error(
    `no port has the USB serial number ${serialNumber}. Those plugged in have ${present.join(', ') || 'none'}`,
  );
}
