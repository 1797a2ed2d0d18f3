// Reads a user's catalogues of requirements.
import { resolve } from 'node:path';
import type { CatalogueFile } from '../../hardware-profiles/profile.js';
import { readTable } from '../../rig/core/files/table-file.js';
import { collectProblems, InputError } from '../../rig/core/input-error.js';
import { readBytes, textOf } from '../../rig/core/files/text-file.js';
import { isWorkbook } from '../../rig/core/files/workbook.js';
import { catalogue, tagFor, type Requirement } from '../catalogue.js';
import { shownPath } from '../features.js';
import { readReqif, readReqifz } from './reqif.js';
import { flawsOfHeading, MAX_CATALOGUE_BYTES, requirementsIn, type Note, type Row } from './table.js';

function rowsOf(chosen: CatalogueFile): Row[] {
  const { file } = chosen;
  const bytes = readBytes(file, MAX_CATALOGUE_BYTES);
  if (!isWorkbook(bytes)) {
    if (bytes.toString('latin1', 0, 4) === 'PK\x03\x04') return readReqifz(file, bytes);
    const text = textOf(bytes, file);
    if (/^\s*</.test(text)) return readReqif(file, text);
  }
  const { heading, rows } = readTable(file, (cells) => flawsOfHeading(cells, chosen), {
    sheet: chosen.sheet,
    maxBytes: MAX_CATALOGUE_BYTES,
  });
  // Some tools give a column of several values once for each.
  const names = heading.cells.map((name, index, all) =>
    name && all.indexOf(name) < index ? `${name} (column ${index + 1})` : name,
  );
  return rows.map(({ line, cells }) => ({
    file,
    line,
    cells: new Map(names.map((name, index) => [name, cells[index] ?? ''])),
  }));
}

/** The shipped requirements and the user's. One with a shipped id gives that requirement its own words. */
export function requirementsWith(files: readonly CatalogueFile[], note: Note = () => {}): Requirement[] {
  const all = new Map(catalogue.map((requirement) => [tagFor(requirement.id), requirement]));
  const distinct = new Map(files.map((one) => [resolve(one.file), { ...one, file: shownPath(one.file) }]));
  collectProblems([...distinct.values()], (chosen) => {
    for (const own of requirementsIn(rowsOf(chosen), chosen, note)) {
      const known = all.get(tagFor(own.id));
      if (known?.source) {
        const line = Number(own.source!.split(':').at(-1));
        throw new InputError(`the id "${own.id}" is also at ${known.source}.`, { file: chosen.file, line });
      }
      if (known && known.text !== own.text)
        note(`${own.source} rewords ${known.id}. Its shipped scenarios still test this: ${known.text}`);
      const { suite, kinds } = known ?? own;
      all.set(tagFor(own.id), { ...own, suite, kinds, concern: own.concern ?? known?.concern });
    }
  });
  return [...all.values()];
}
