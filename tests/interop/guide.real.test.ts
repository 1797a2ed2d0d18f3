import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, freePort, ptyPair, ROOT, run, safeside, start, until } from '../support/bench.js';
import { needs, PYTHON } from '../support/needs.js';

const GUIDE = readFileSync(join(ROOT, 'docs/connect-your-device.md'), 'utf8');

function filesIn(section) {
  const text = GUIDE.split(/^## /m).find((part) => part.startsWith(section));
  return Object.fromEntries(
    [...text.matchAll(/^`(\S+)`:\n\n```\w+\n([^]*?)```/gm)].map(([, name, content]) => [name, content]),
  );
}

test.for([
  [
    'Modbus',
    ['pymodbus-device.py', 'rtu'],
    ['python3-pymodbus', 'python3-serial-asyncio'],
    /coils 1 0\n[^]*coils 0 0\n$/,
  ],
  ['Serial', ['lamp-driver.py'], ['python3-serial'], /ready/],
  ['CAN', ['barrier-drive.py'], ['python3-can', 'python3-serial'], /lower 1\nlower 0\nlower 1\n$/],
])(
  "the guide's %s example passes against an outside program",
  async ([section, [script, ...args], programs, saying], context) => {
    needs(context, 'socat', ...programs);
    const files = filesIn(section);
    const folder = folderWith(files);
    const pty = await ptyPair(folder);
    // Only the port is changed, and the gap widened for a busy machine.
    writeFileSync(
      join(folder, 'safeside.yaml'),
      files['safeside.yaml'].replace(/path: \S+/, `path: ${pty.rig}\n    max-gap: 1 s`),
    );
    const device = start(PYTHON, [join(ROOT, 'tests/interop', script), ...args, pty.device]);
    await device.says('ready');

    expect((await safeside(folder, 'check')).code).toBe(0);
    expect(await safeside(folder, 'doctor')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/ok +\w+ .*answered/),
    });
    expect(device.stdout).toBe('ready\n');
    expect(new Set((await run(folder, '--retry-inconclusive', '2')).findings)).toEqual(new Set(['pass']));
    await until(() => saying.test(device.stdout), `${saying} in ${device.stdout}`);
  },
);

/** Only the ports are changed, and the times widened for a busy machine. */
async function benchOf(section) {
  const files = filesIn(section);
  const folder = folderWith(files);
  const [pty, port] = [await ptyPair(folder), await freePort()];
  const slack = '\n    max-gap: 3 s\n    timeout: 3 s\n    lost-after: 10 s';
  const profile = files['safeside.yaml']
    .replace(/port: \d+/, `port: ${port}${slack}`)
    .replace(/path: \S+/, `path: ${pty.rig}${slack}`);
  writeFileSync(join(folder, 'safeside.yaml'), profile);
  return { folder, pty, port: String(port), profile };
}

test("the guide's PLC passes, played by pymodbus", async (context) => {
  needs(context, 'socat', 'python3-pymodbus');
  const { folder, port } = await benchOf('A PLC');
  await start(PYTHON, [join(ROOT, 'tests/interop/modbus-master.py'), 'tcp', port]).says('ready');
  expect((await run(folder)).findings).toEqual(['pass']);
});

test("the guide's supply and meter pass, and the report has the meter's own word beside its calibration", async (context) => {
  needs(context, 'socat', 'python3-serial');
  const { folder, pty, port, profile } = await benchOf('A supply');
  const instruments = start(PYTHON, [join(ROOT, 'tests/interop/instruments.py'), port, pty.device]);
  await instruments.says('ready');
  expect(await safeside(folder, 'doctor')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/PSU answered[^]*DMM answered/),
  });
  expect(instruments.stdout).toBe('ready\n');

  const { findings, summary, out } = await run(folder);
  expect(findings).toEqual(['pass']);
  expect(instruments.stdout).toMatch(/OUTP ON\nOUTP OFF\nVOLT 0\n$/);
  // The ripple is a sine of 10 mA.
  expect(summary.scenarios[0].measurements.at(-1).value[0]).toBeCloseTo(0.02, 5);
  expect(readFileSync(join(out, 'test-report.html'), 'utf8')).toMatch(
    /Gives itself as Example, DM-1, 0042, 1.10.*C-117/,
  );
  expect((await safeside(out, 'verify', '.')).code).toBe(0);

  writeFileSync(join(folder, 'safeside.yaml'), profile.replace('0042', '0043'));
  expect((await run(folder)).stdout).toContain('DMM gives its serial as "0042", and not "0043"');
});
