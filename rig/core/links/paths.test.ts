import { expect, test } from 'vitest';
import { cut, threat } from './faults.js';
import { bundle, onPaths, overPaths } from './paths.js';

const hex = (bytes) => bytes.toString('hex');

test('a bundle sends on the paths that a frame names, and says on which one each came', () => {
  const [sent, heard, listeners] = [[], [], []];
  const link = bundle(
    [1, 2, 3, 4].map((path) => ({
      send(bytes, onLeft) {
        sent.push([path, hex(bytes)]);
        onLeft();
      },
      listen: (listener) => listeners.push(listener),
      close: async () => {},
    })),
  );
  link.listen({ data: (bytes) => heard.push(hex(bytes)), lost: (cause) => heard.push(cause) });
  link.send(Buffer.from('0aabcd', 'hex'), () => sent.push('left'));
  listeners[2].data(Buffer.from('ef', 'hex'), 0);
  listeners[3].lost('unplugged');
  expect(sent).toEqual([[2, 'abcd'], [4, 'abcd'], 'left']);
  expect(heard).toEqual(['04ef', 'path 4: unplugged']);
});

test.for([
  [cut(), 0b1111, ['0c55']],
  [cut(), 0b0001, []],
  [cut(), 0b1000, ['0855']],
  [threat('repetition', { text: '', count: Infinity, share: 1 }), 0b0111, ['0355', '0355', '0455']],
])('a fault on two paths leaves the others alone', ([fault, mask, expected]) => {
  const passed = [];
  onPaths([1, 2], fault)
    .start({ hit: () => {} })
    .intercept(overPaths(mask, Buffer.of(0x55)), 'to-device', (frame) => passed.push(hex(frame)));
  expect(passed).toEqual(expected);
});
