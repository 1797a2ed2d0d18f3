import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readColumns } from '../../rig/core/files/table-file.js';
import { folderWith } from '../../tests/support/bench.js';
import { outsideData } from '../../tests/support/needs.js';
import { readRegisterMap } from './register-map.js';

const columns = { name: 'name', address: 'address', type: 'type', unit: 'unit' };
const find = (text, settings, name = 'a') =>
  readRegisterMap(join(folderWith({ 'map.csv': text }), 'map.csv'), {
    columns,
    table: 'holding-register',
    ...settings,
  })(name, false);
const HEAD = 'name,address,type,unit\n';

test.for([
  ['zero-based', '16', 16],
  ['zero-based', '0x10', 16],
  ['one-based', '10h', 15],
  ['one-based', '1', 0],
  ['modicon', '40001', 0],
  ['modicon', '465536', 65535],
])('%s %s is address %i', ([addresses, written, address]) =>
  expect(find(`${HEAD}a,${written}`, { addresses }).address).toBe(address),
);

test.for([
  ['a,0', 'one-based', /map.csv:2: "0" is not a one-based address/],
  ['a,30001', 'modicon', /among the input-registers/],
  ['a,4000\nb,400A', 'zero-based', /map.csv:3: .*looks hexadecimal/],
  ['a,1\nA ,2', 'zero-based', /ambiguous: it is on lines 2 and 3/],
  ['a,1,int', 'zero-based', /does not say its size/],
  ['a,1,U16,0,1 V', 'zero-based', /more cells than the heading/],
  ['aa,1', 'zero-based', /Did you mean "aa"/],
])('"%s" is refused', ([rows, addresses, message]) =>
  expect(() => find(HEAD + rows, { addresses })).toThrow(message),
);

test('a table as a spreadsheet saves it reads like a clean one', () => {
  const messy = Buffer.from(
    '\ufeffsep=;\r\nMeter, model 3;;;\r\n;;;\r\n UNIT ;Address;Name;Type\r\n\r\n"0,1\u00a0V";7;"A";U 32\r\n;;;\r\n',
    'utf16le',
  );
  const entry = { table: 'holding-register', address: 7, type: 'uint32', unit: 'V', scale: 0.1 };
  for (const text of [`${HEAD}a,7,uint32,0.1V`, messy])
    expect(find(text, { addresses: 'zero-based' })).toEqual(entry);
});

test("vendors' own maps are read whole", (context) => {
  const theirs = { name: 'name', address: 'addr', table: 'function', type: 'type', unit: 'unit' };
  const [meter, charger] = ['Eastron_SDM120.csv', 'EVSE_ABB_Terra.csv'].map((name) => {
    const file = outsideData(context, `data/register-maps/${name}`);
    const map = readRegisterMap(file, { columns: theirs, addresses: 'zero-based' });
    for (const { cells } of readColumns(file, theirs)) {
      // The charger lists this name twice, so it is found by its address.
      const name = cells.name === 'Communication timeout' ? cells.address : cells.name;
      expect(map(name, false).address).toBe(Number(cells.address));
    }
    return map;
  });
  expect(meter('frequency', false)).toMatchObject({
    table: 'input-register',
    address: 70,
    type: 'float32',
    unit: 'Hz',
    scale: 1,
  });
  expect(charger('Set Charging Current Limit', false)).toMatchObject({
    table: 'holding-register',
    address: 0x4100,
    type: 'uint32',
    unit: 'A',
    scale: 0.001,
  });
});
