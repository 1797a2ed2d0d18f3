import { expect, test } from 'vitest';
import { memoryLinkPair } from '../../rig/core/links/memory-link.js';
import { VirtualClock } from '../../rig/core/time/virtual-clock.js';
import { setUp } from './slcan.js';

/** Gives the commands that the adapter took, which hears nothing before `wakesMs`. */
async function opening(answer, wakesMs = 0) {
  const [clock, taken] = [new VirtualClock(), []];
  const [rigEnd, adapter] = memoryLinkPair(clock, () => 1);
  const data = (bytes) => {
    for (const line of clock.now() < wakesMs ? [] : String(bytes).split('\r').slice(0, -1)) {
      taken.push(line);
      if (answer(line)) adapter.send(Buffer.from(answer(line)));
    }
  };
  adapter.listen({ data, lost: () => {} });
  await setUp(rigEnd, clock, { S5: 'the bit rate', O: 'to open' });
  return taken.filter((line) => !/^V?$/.test(line));
}
const refusing =
  (...refused) =>
  (line) =>
    ['', 'C', ...refused].includes(line) ? '\x07' : line === 'V' ? 'V1013\r' : '\r';

test.for([
  ['answers each command', refusing(), 0],
  ['restarts on opening', refusing(), 1800],
  ['restarts, and answers only its version', (line) => line === 'V' && '16e7497\r', 1800],
  ['never answers', () => false, 0],
])('an adapter that %s gets its whole set-up', async ([, answer, wakesMs]) => {
  expect(await opening(answer, wakesMs)).toEqual(['C', 'S5', 'O']);
});

test('a refused bit rate or opening is named', async () => {
  await expect(opening(refusing('S5'))).rejects.toThrow('refused the bit rate (the command S5)');
  await expect(opening(refusing('O'))).rejects.toThrow('refused to open');
});
