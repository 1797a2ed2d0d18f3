import { expect, test } from 'vitest';
import { compileText } from './registers.js';

test.for([
  ['big', 'ffff53 4e2d3700 00'],
  ['little', 'ffff4e 53372d00 00'],
])('a text in registers has two characters to each, in %s order', ([order, hex]) => {
  const [codec, block] = [compileText(3, order), Buffer.alloc(8, 0xff)];
  codec.write(block, 1, 'SN-7');
  expect(block.toString('hex')).toBe(hex.replaceAll(' ', ''));
  expect(codec.read(block, 1)).toBe('SN-7');
});

test('its padding is left out', () => {
  expect(compileText(4, 'big').read(Buffer.from(' A 1 \0xy'), 0)).toBe('A 1');
});
