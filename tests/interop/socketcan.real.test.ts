import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { feature, folderWith, journalOf, readJson, ROOT, start } from '../support/bench.js';
import { needs, skipOrFail } from '../support/needs.js';

const VM = join(ROOT, 'node_modules/.cache/can-vm');
const NODE = dirname(realpathSync(process.execPath));

const PROFILE = `version: 1
links:
  bus:
    type: socketcan
    interface: vcan0
    max-gap: 20 s
    lost-after: 30 s
    telegrams:
      standard: { direction: from-device, id: 0x101, every: 200 ms, fields: [{ name: a, bytes: 2 }] }
      extended: { direction: from-device, id: 0x101, extended: true, every: 200 ms, fields: [{ name: b, bytes: 2 }] }
      long: { direction: from-device, id: 0x102, fd: true, every: 200 ms, fields: [{ bytes: 10 }, { name: c, bytes: 2 }] }
      order: { direction: to-device, id: 0x200, fields: [{ name: d, bytes: 1 }] }
      long-order: { direction: to-device, id: 0x1ABCDE01, fd: true, fields: [{ bytes: 15 }, { name: e, bytes: 1 }] }
      error-now: { direction: to-device, id: 0x300, fields: [{ name: f, bytes: 1 }] }
devices:
  D:
    link: bus
    signals:
      a: { field: a }
      b: { field: b }
      c: { field: c }
      d: { field: d, safe: 0 }
      e: { field: e, safe: 0 }
      f: { field: f, safe: 0 }
      errors: { count: error-frame }
`;
const FEATURE = feature(
  'Then "D.a" is 0x1111\nAnd "D.b" is 0x2222\nAnd "D.c" is 0x3333\nWhen I set "D.d" to 0x44\nAnd I set "D.e" to 0x55\nThen "D.a" is 0x1111',
  'When I set "D.f" to 1\nThen "D.errors" becomes 1 within 20 s',
  'When I set "D.f" to 2\nThen "D.a" stays 0x1111 for 1 min',
);
// can-utils is the device. It answers an order of 1 with an error frame, and of 2 with bus-off.
const BOOT = `
for share in usr project node; do mkdir -p /$share; mount -t 9p -o trans=virtio,ro,cache=loose,msize=512000 $share /$share; done
ln -s usr/lib /lib; ln -s usr/lib64 /lib64
export PATH=/bin:/node:/usr/bin
cd /bench; ln -s /project/node_modules/.cache/can-vm/node_modules node_modules
ip link add vcan0 type vcan
node /project/dist/cli/main.js doctor > doctor.txt
ip link set vcan0 up
candump -L vcan0 > dump.log &
cangen vcan0 -g 200 -I 101 -L 2 -D 1111 &
cangen vcan0 -g 200 -e -I 101 -L 2 -D 2222 &
cangen vcan0 -g 200 -f -I 102 -L 12 -D 000000000000000000003333 &
candump -L vcan0,300:7FF | while read line; do case $line in
  *#01) cansend vcan0 20000004#0004000000000000;;
  *#02) cansend vcan0 20000040#0000000000000000;;
esac; done &
node /project/dist/cli/main.js run --no-report --out out
sleep 1; killall candump; sleep 1; sync
`;

test('real SocketCAN, against can-utils under QEMU', { timeout: 600_000 }, async (context) => {
  needs(context, 'qemu-system-x86_64', 'candump');
  if (!existsSync(join(VM, 'initramfs')))
    skipOrFail(context, 'tests/interop/prepare-can-vm.sh has not been run');
  const folder = folderWith({ 'safeside.yaml': PROFILE, 'features/test.feature': FEATURE, 'boot.sh': BOOT });
  const shares = Object.entries({ usr: '/usr', project: ROOT, node: NODE, bench: folder }).flatMap(
    ([tag, path]) => [
      '-virtfs',
      `local,path=${path},mount_tag=${tag},security_model=none,multidevs=remap${tag === 'bench' ? '' : ',readonly=on'}`,
    ],
  );
  const machine = '-accel tcg -cpu max -m 1024 -nic none -nographic -no-reboot'.split(' ');
  const kernel = [
    '-kernel',
    join(VM, 'vmlinuz'),
    '-initrd',
    join(VM, 'initramfs'),
    '-append',
    'console=ttyS0 quiet panic=-1',
  ];
  const { stdout, stderr } = await start('qemu-system-x86_64', [...machine, ...kernel, ...shares]).done;
  expect(stdout + stderr).toContain('Verdict:');

  expect(readFileSync(join(folder, 'doctor.txt'), 'utf8')).toMatch(
    /vcan0, down[^]*the interface vcan0 is down/,
  );
  expect(readJson(folder, 'out/summary.json').scenarios).toMatchObject([
    { verdict: 'pass' },
    { verdict: 'pass' },
    { verdict: 'error', message: expect.stringContaining('bus-off') },
  ]);
  const dump = readFileSync(join(folder, 'dump.log'), 'utf8');
  expect(dump).toMatch(/ 200#44\n[^]* 1ABCDE01##[15]0{30}55\n[^]* 200#00\n/);
  expect(dump).toMatch(/ 300#02\n[^]* 300#00\n/);

  // With the kernel's stamp, no sample begins after the frame was on the bus, however late the rig read it.
  const stamps = [...dump.matchAll(/\((\S+)\) vcan0 101#/g)].map(([, seconds]) => 1000 * seconds);
  const samples = journalOf(join(folder, 'out')).filter(({ source }) => source === 'bus/standard');
  const offsets = (sample) => stamps.map((stamp) => stamp - sample.fromMs);
  const shareAt = (offset) =>
    samples.filter((sample) => offsets(sample).some((other) => Math.abs(other - offset) < 25)).length /
    samples.length;
  // A stall between the rig's two clocks rightly makes a sample begin earlier, so a few may.
  expect(Math.max(...samples.slice(0, 3).flatMap(offsets).map(shareAt))).toBeGreaterThan(0.8);
});
