// The serial medium.
import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { promisify } from 'node:util';
import { z } from 'zod';
import type { Clock } from '../rig/core/time/clock.js';
import { InputError, messageOf } from '../rig/core/input-error.js';
import { wireTimeAt, type Link, type ModemLines } from '../rig/core/links/link.js';
import type { SettingsOf } from '../rig/core/files/keys.js';
import { withoutEcho } from './echo.js';
import { AddressTaken, type Listener, type Medium } from './link-type.js';
import { openPtyPair } from './pty.js';
import { serialArrival } from './serial-arrival.js';
import { listPorts, pathOfSerialNumber } from './serial-ports.js';
import { StreamLink } from './stream-link.js';

const UNPLUG_CHECK_MS = 100;
const CLOSE_TIMEOUT_MS = 500;

interface Usual {
  baud: number;
  parity: 'none' | 'even' | 'odd';
  dataBits?: 7;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the keys are their own type
const keysWith = (usual: Usual) => ({
  path: z.string().min(1).optional().describe('The serial port, such as /dev/ttyUSB0 or COM3.'),
  'serial-number': z
    .string()
    .min(1)
    .optional()
    .describe("A USB adapter's serial number, in place of a path that may change."),
  baud: z.int().min(50).default(usual.baud).describe('Bits a second.'),
  parity: z.enum(['none', 'even', 'odd']).default(usual.parity),
  'data-bits': z.literal([5, 6, 7, 8]).default(usual.dataBits ?? 8),
  'stop-bits': z.literal([1, 2]).default(1),
  echo: z
    .boolean()
    .default(false)
    .describe('The line gives back what is sent, as some two-wire adapters and current loops do.'),
});

type Settings = SettingsOf<ReturnType<typeof keysWith>>;

function explain(error: unknown, path: string): Error {
  const message = messageOf(error).replace(/^Error:? /, '');
  if (/no such file|file not found/i.test(message))
    return new Error(`${path} does not exist. Check that the adapter is plugged in`);
  if (/permission denied/i.test(message)) {
    return new Error(
      `permission to open ${path} was denied. On Linux, join the group that owns it (usually dialout)`,
    );
  }
  if (/cannot lock|busy|access denied/i.test(message))
    return new Error(`${path} is in use by another program`);
  return new Error(`${path}: ${message}`);
}

async function open(path: string, settings: Settings, clock: Clock): Promise<Link> {
  const { SerialPort } = await import('serialport');
  const { baud: baudRate, parity, 'data-bits': dataBits, 'stop-bits': stopBits } = settings;
  const port = new SerialPort({ path, baudRate, parity, dataBits, stopBits, autoOpen: false });
  const openingMs = clock.now();
  try {
    await promisify(port.open.bind(port))();
  } catch (error) {
    throw explain(error, path);
  }

  // An unplugged adapter does not always give a close event, but its device file does go.
  const unplugCheck = setInterval(() => {
    if (path.startsWith('/') && !existsSync(path))
      link.lose(`${path} has gone, as when the adapter is unplugged`);
  }, UNPLUG_CHECK_MS).unref();
  const close = (): Promise<void> =>
    new Promise((resolve) => {
      clearInterval(unplugCheck);
      setTimeout(resolve, CLOSE_TIMEOUT_MS).unref();
      port.close(() => resolve());
    });
  const link = new StreamLink(port, { arrival: serialArrival(port.port!, clock, openingMs), close });
  link.modem = {
    set: promisify(port.set.bind(port)),
    get: promisify(port.get.bind(port)) as ModemLines['get'],
  };
  return link;
}

async function pathOf({ path, 'serial-number': serialNumber }: Settings): Promise<string> {
  return path ?? pathOfSerialNumber(serialNumber!, await listPorts());
}

async function listen(
  settings: Settings,
  clock: Clock,
  accept: (link: Link) => void,
  isDeviceEnd = false,
): Promise<Listener> {
  if (settings['serial-number'] !== undefined || (settings.path && existsSync(settings.path))) {
    const path = await pathOf(settings);
    if (!isDeviceEnd) throw new AddressTaken(`${path} already exists`);
    const link = await open(path, settings, clock);
    accept(settings.echo ? withoutEcho(link) : link);
    return { settings: { path }, close: () => link.close() };
  }
  const pair = await openPtyPair(settings.path);
  const link = await open(pair.devicePath, settings, clock);
  accept(link);
  return { settings: { path: pair.rigPath }, close: () => link.close().then(() => pair.close()) };
}

export function serial(usual: Usual): Medium<Settings> {
  return {
    keys: keysWith(usual),
    configure(settings) {
      const { path, 'serial-number': serialNumber, parity } = settings;
      if (path !== undefined && serialNumber !== undefined)
        throw new InputError('give "path" or "serial-number", and not both.');
      const address = path ?? (serialNumber && `USB ${serialNumber}`);
      return {
        address,
        needs: '"path" or "serial-number"',
        wireTime: wireTimeAt(
          settings.baud,
          1 + settings['data-bits'] + Number(parity !== 'none') + settings['stop-bits'],
        ),
        identify: () =>
          pathOf(settings).then(
            (found) => realpath(found).catch(() => found),
            () => address!,
          ),
        async dial(clock) {
          const link = await open(await pathOf(settings), settings, clock);
          return settings.echo ? withoutEcho(link) : link;
        },
        listen: (clock, accept, isDeviceEnd) => listen(settings, clock, accept, isDeviceEnd),
      };
    },
  };
}
