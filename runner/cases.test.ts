import { expect, test } from 'vitest';
import { loadProfile } from '../hardware-profiles/profile.js';
import { bindingsOf } from './cases.js';

const bench = await loadProfile('emulated');
const kindsFor = (...tags) => bindingsOf(tags, bench).map(([[, name]]) => bench.devices.get(name).kind);

test('@not leaves out a kind, or a whole family that has no kind of its name', () => {
  expect(kindsFor('@needs:point-machine', '@not:sci-point')).toEqual(['point-machine']);
  expect(kindsFor('@needs:point-machine', '@not:point-machine')).toEqual(['sci-point']);
  expect(kindsFor('@needs:point-machine', '@not:sci-element')).toEqual(['point-machine']);
});
