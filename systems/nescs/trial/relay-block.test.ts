import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { sleep } from '../../../rig/core/time/clock.js';
import { VirtualClock } from '../../../rig/core/time/virtual-clock.js';
import { RelayBlock } from './relay-block.js';

const SIGNALS = ['A', 'B', 'C', 'D'];
const STOP = { aspect: 'stop', 'ats-p': 0, 'ats-s': false, 'relay-1': false, 'relay-2': false };
const proceed = (aspect, code) => ({
  aspect,
  'ats-p': code,
  'ats-s': true,
  'relay-1': true,
  'relay-2': true,
});

function track() {
  const clock = new VirtualClock();
  const calls = [];
  const shown = {};
  const block = new RelayBlock(clock, SIGNALS, (signal, outputs) => {
    calls.push([clock.now(), signal, outputs]);
    shown[signal] = outputs;
  });
  const pass = async (durationMs = 1000) => {
    await sleep(clock, durationMs);
    return calls.splice(0);
  };
  return { block, shown, pass };
}

test('it starts at stop, and goes straight to its aspects once the relays have picked up', async () => {
  expect(await track().pass()).toEqual([
    ...SIGNALS.map((signal) => [0, signal, STOP]),
    [330, 'A', proceed('clear', 3)],
    [330, 'B', proceed('clear', 3)],
    [330, 'C', proceed('clear', 2)],
    [330, 'D', proceed('caution', 1)],
  ]);
});

test('a shunt and its clearing change each signal once, after the track relay and one more', async () => {
  const { block, pass } = track();
  block.home(true);
  await pass();
  block.shunt('C', true);
  expect(await pass()).toEqual([
    [1130, 'A', proceed('clear', 2)],
    [1130, 'B', proceed('caution', 1)],
    [1130, 'C', STOP],
  ]);
  block.shunt('C', false);
  expect(await pass()).toEqual(['A', 'B', 'C'].map((signal) => [2330, signal, proceed('clear', 3)]));
});

test('the track relay rides through a shunt under 100 ms and a loss of shunt under 300 ms', async () => {
  const { block, pass } = track();
  await pass();
  block.shunt('B', true);
  await pass(99);
  block.shunt('B', false);
  expect(await pass()).toEqual([]);
  block.shunt('B', true);
  await pass();
  block.shunt('B', false);
  await pass(299);
  block.shunt('B', true);
  expect(await pass()).toEqual([]);
});

test('after any change, each signal goes in one step to what the block rules require', async () =>
  await fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom(...SIGNALS, 'home'), fc.boolean())), async (moves) => {
      const { block, shown, pass } = track();
      const state = {};
      await pass();
      for (const [name, isOn] of moves) {
        state[name] = isOn;
        if (name === 'home') block.home(isOn);
        else block.shunt(name, isOn);
        const changed = (await pass()).map(([, signal]) => signal);
        expect(changed).toEqual([...new Set(changed)]);
        let next = state.home ? 1 : 0;
        for (const signal of SIGNALS.toReversed()) {
          const code = state[signal] ? 0 : Math.min(3, next + 1);
          expect(shown[signal]).toEqual(code === 0 ? STOP : proceed(next === 0 ? 'caution' : 'clear', code));
          next = code;
        }
      }
    }),
  ));

test('an unknown signal is refused', () => {
  expect(() => track().block.shunt('E', true)).toThrow('unknown signal "E"');
});
