import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ptyPair, ROOT, run, safeside, start, until } from '../support/bench.js';
import { needs, PYTHON } from '../support/needs.js';

const GUIDE = readFileSync(join(ROOT, 'docs/connect-your-device.md'), 'utf8');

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
    const text = GUIDE.split(/^## /m).find((part) => part.startsWith(section));
    const files = Object.fromEntries(
      [...text.matchAll(/^`(\S+)`:\n\n```\w+\n([^]*?)```/gm)].map(([, name, content]) => [name, content]),
    );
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
