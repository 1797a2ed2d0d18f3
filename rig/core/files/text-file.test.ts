import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { folderWith } from '../../../tests/support/bench.js';
import { readTextFile } from './text-file.js';

const read = (bytes, limit) => readTextFile(join(folderWith({ file: bytes }), 'file'), { maxBytes: limit });
const WESTERN = 'name: Weiche Süd “1”, 20 °C, 5 µs\nnote: café\n';
const JAPANESE = 'name: 転てつ機\nnote: 軌道回路\n';

test.for([
  ['utf-8', WESTERN, true],
  ['utf-16le', WESTERN, true],
  ['utf-16le', WESTERN, false],
  ['utf-16be', JAPANESE, true],
  ['windows-1252', WESTERN, false],
  ['shift_jis', JAPANESE, false],
])('%s reads as it was written (%#)', ([encoding, text, addBOM]) => {
  expect(
    read(
      iconv.encode(
        text.replaceAll('\n', '\r\n').replace('name: ', encoding === 'shift_jis' ? 'name: ' : 'name:\u00a0'),
        encoding,
        { addBOM },
      ),
    ),
  ).toBe(text);
});

test('another code page, a binary file and a large file are refused', () => {
  expect(() => read(iconv.encode('a: 1\nname: стрелочный привод', 'koi8-r'))).toThrow(
    /file:2: .*Save the file as UTF-8/,
  );
  expect(() => read(Buffer.concat([Buffer.from('Süd\n'), Buffer.of(0xe9)]))).toThrow(
    /file:2: .*mostly UTF-8/,
  );
  expect(() => read(Buffer.from('PK\x03\x04\0\0\0'))).toThrow('not a text file');
  expect(() => read(Buffer.alloc(2 ** 20 + 1, 32), 2 ** 20)).toThrow('the limit is 1 MiB');
});
