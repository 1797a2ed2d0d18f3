import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { folderWith } from '../../tests/support/bench.js';
import { requirementsWith } from './own.js';

const read = (content, columns = {}) =>
  requirementsWith([{ file: join(folderWith({ 'list.dat': content }), 'list.dat'), ...columns }]).filter(
    ({ source }) => source,
  );
const brief = (content, columns) => read(content, columns).map(({ id, text }) => [id, text]);

const definition = (sort, id, name, inner = '') =>
  `<ATTRIBUTE-DEFINITION-${sort} IDENTIFIER="${id}" LONG-NAME="${name}">${inner}</ATTRIBUTE-DEFINITION-${sort}>`;
const value = (sort, id, text, inner = '') =>
  `<ATTRIBUTE-VALUE-${sort}${text === undefined ? '' : ` THE-VALUE="${text}"`}><DEFINITION><ATTRIBUTE-DEFINITION-${sort}-REF>${id}</ATTRIBUTE-DEFINITION-${sort}-REF></DEFINITION>${inner}</ATTRIBUTE-VALUE-${sort}>`;
const rich = (html) => value('XHTML', 'text', undefined, `<THE-VALUE><x:div>${html}</x:div></THE-VALUE>`);
const sil = (id) =>
  value('ENUMERATION', 'sil', undefined, `<VALUES><ENUM-VALUE-REF>${id}</ENUM-VALUE-REF></VALUES>`);
const object = (number, values, type = 'object') =>
  `<SPEC-OBJECT IDENTIFIER="o${number}"><VALUES>${value('INTEGER', 'number', number)}${values}</VALUES><TYPE><SPEC-OBJECT-TYPE-REF>${type}</SPEC-OBJECT-TYPE-REF></TYPE></SPEC-OBJECT>`;
const place = (number, inner = '') =>
  `<SPEC-HIERARCHY><OBJECT><SPEC-OBJECT-REF>o${number}</SPEC-OBJECT-REF></OBJECT><CHILDREN>${inner}</CHILDREN></SPEC-HIERARCHY>`;

const REQIF = `<?xml version="1.0" encoding="UTF-8"?>
<REQ-IF xmlns="http://www.omg.org/spec/ReqIF/20110401/reqif.xsd" xmlns:x="http://www.w3.org/1999/xhtml"><CORE-CONTENT><REQ-IF-CONTENT>
<DATATYPES><DATATYPE-DEFINITION-ENUMERATION IDENTIFIER="levels"><SPECIFIED-VALUES><ENUM-VALUE IDENTIFIER="s0" LONG-NAME="none"/><ENUM-VALUE IDENTIFIER="s4" LONG-NAME="SIL 4"/></SPECIFIED-VALUES></DATATYPE-DEFINITION-ENUMERATION></DATATYPES>
<SPEC-TYPES><SPEC-OBJECT-TYPE IDENTIFIER="note" LONG-NAME="Information"/><SPEC-OBJECT-TYPE IDENTIFIER="object" LONG-NAME="Object"><SPEC-ATTRIBUTES>
${definition('INTEGER', 'number', 'ReqIF.ForeignID')}${definition('XHTML', 'text', 'ReqIF.Text')}${definition('STRING', 'chapter', 'ReqIF.ChapterName')}
${definition('ENUMERATION', 'sil', 'Integrity', `<DEFAULT-VALUE>${sil('s0')}</DEFAULT-VALUE>`)}</SPEC-ATTRIBUTES></SPEC-OBJECT-TYPE>
<SPECIFICATION-TYPE IDENTIFIER="module"><SPEC-ATTRIBUTES>${definition('STRING', 'prefix', 'ReqIF.Prefix')}</SPEC-ATTRIBUTES></SPECIFICATION-TYPE></SPEC-TYPES>
<SPEC-OBJECTS>
${object(7, rich('<x:p>At most 10<x:sup>-9</x:sup> a<x:b>n</x:b> hour.</x:p><x:p>T &lt; 5 s</x:p>') + sil('s4'))}
${object(1, value('STRING', 'chapter', 'Points'))}
${object(9, value('STRING', 'chapter', 'Throw') + rich('They throw.'))}
${object(3, rich('See the annex.'), 'note')}
</SPEC-OBJECTS>
<SPECIFICATIONS><SPECIFICATION><VALUES>${value('STRING', 'prefix', 'SRS-')}</VALUES><CHILDREN>${place(1, place(9) + place(3) + place(7))}</CHILDREN></SPECIFICATION></SPECIFICATIONS>
</REQ-IF-CONTENT></CORE-CONTENT></REQ-IF>`;

test('ReqIF gives its requirements in the order of the document, zipped or not', () => {
  for (const content of [
    REQIF,
    zipSync({ 'a/srs.reqif': strToU8(REQIF), 'a/figure.png': new Uint8Array(4) }),
  ])
    expect(read(content).map(({ id, text, attributes }) => [id, text, attributes])).toEqual([
      ['SRS-9', 'They throw.', { Integrity: 'none', 'ReqIF.ChapterName': 'Throw' }],
      ['SRS-7', 'At most 10^-9 an hour. T < 5 s', { Integrity: 'SIL 4' }],
    ]);
});

test("a table's id and wording are found by their usual names, or by those given", () => {
  const doors =
    'Module: Weichen\r\n\r\nAbsolute Number;Object Identifier;Object Heading;Object Text\r\n1;W 1;Umlauf;\r\n2;W 2;;"Prüfung; zwei\r\nZeilen"\r\n';
  expect(brief(iconv.encode(doors, 'windows-1252'))).toEqual([['W 2', 'Prüfung; zwei\nZeilen']]);
  expect(
    read('Issue Type,Issue key,Issue id,Summary,Labels,Labels\nStory,RL-4,1004,It locks.,a,b'),
  ).toMatchObject([
    {
      id: 'RL-4',
      text: 'It locks.',
      attributes: { 'Issue id': '1004', Labels: 'a', 'Labels (column 6)': 'b' },
    },
  ]);
  expect(brief('Kennung\tInhalt\nA1\tHält.', { id: 'kennung', text: 'Inhalt' })).toEqual([['A1', 'Hält.']]);
});

test('a shipped id takes the wording of the user, and stays about its kind', () => {
  expect(read('id,text\nPM-03,Never both.')).toMatchObject([
    { text: 'Never both.', kinds: ['point-machine', 'sci-point'], concern: 'safety' },
  ]);
});

test.for([
  [
    'Kennung,Inhalt\nA,B',
    /list.dat:1: no column looks like the requirement's id. Name one of Kennung, Inhalt/,
  ],
  ['id,text\nA,One\n,Two', /list.dat:3: this requirement has nothing in "id"/],
  ['id,text\nA 1,One\nA_1,Two', /list.dat:3: the id "A_1" is also at list.dat:2/],
  ['id,text\n', /it has no requirement/],
  ['<railml/>', /not ReqIF/],
  [REQIF.replace('>o9<', '>o8<'), /list.dat:\d+: .*there is no object "o8"/],
  [REQIF.replace('>s4<', '>s5<'), /"s5" is not defined/],
  [zipSync({ 'content.xml': new Uint8Array(4) }), /no .reqif file. Save a spreadsheet as .xlsx or CSV/],
])('a bad catalogue is refused, with its place: %#', ([content, message]) => {
  expect(() => read(content)).toThrow(message);
});
