// From the rows that a requirements tool exports to requirements.
import { basename } from 'node:path';
import type { CatalogueFile } from '../../hardware-profiles/profile.js';
import { InputError, unknown, type Place } from '../../rig/core/input-error.js';
import { CONCERNS } from '../../rig/core/journal/journal.js';
import type { Requirement } from '../catalogue.js';

export const MAX_CATALOGUE_BYTES = 64 * 1024 * 1024;

export interface Row extends Place {
  cells: Map<string, string>;
}

/** Takes what a reader must be told, though it stops nothing. */
export type Note = (message: string) => void;

const MOST_NAMED = 40;

const list = (names: string): string[] => names.split(', ');
const plain = (name: string): string => name.toLowerCase().replace(/[\s._-]/g, '');

/** The usual names of each column, the likeliest first. */
const USUAL = {
  id: list(
    'ReqIF.ForeignID, Requirement ID, Req ID, Issue key, ID, UID, Object Identifier, Object ID, Item ID, Key, Absolute Number, Identifier',
  ),
  text: list(
    'ReqIF.Text, Object Text, Primary Text, Requirement Text, Requirement Wording, Wording, Text, Statement, Requirement, Description, ReqIF.Description, Notes, Summary, Title, ReqIF.Name, Name, DESC, LONG-NAME',
  ),
};
const HEADINGS = list('ReqIF.ChapterName, Object Heading, Heading');
const TYPES = list(
  'Type, Object Type, Item Type, Artifact Type, Issue Type, SPEC-OBJECT-TYPE, ReqIF.Category',
);
const NO_REQUIREMENT = /^(heading|header|section|chapter|folder|information|info|note|comment)$/i;
/** ReqIF's own bookkeeping tells an assessor nothing. */
const UNSHOWN = /^(IDENTIFIER|SPEC-OBJECT-TYPE|ReqIF\.Foreign.*|)$/;

function columnsAmong(names: readonly string[], wanted: readonly string[]): string[] {
  return wanted.flatMap((one) => names.filter((name) => plain(name) === plain(one)));
}

/** What keeps these names from being a catalogue's heading. */
export function flawsOfHeading(names: readonly string[], chosen: CatalogueFile): string[] {
  return (['id', 'text'] as const).flatMap((role) => {
    const named = chosen[role];
    if (columnsAmong(names, named ? [named] : USUAL[role]).length > 0) return [];
    if (named) return unknown('column', named, names.filter(Boolean));
    return `no column looks like the requirement's ${role}. Name one of ${names.filter(Boolean).slice(0, 30).join(', ')} with --${role}-column, or with "${role}" in the profile.`;
  });
}

const shapeOf = (text: string): string => text.replace(/\d+/g, '0');

/** Between two stray quotation marks, whole rows become lines of one cell. */
function swallowedBy({ cells }: Row, id: string): string[] {
  return [...cells.values()]
    .flatMap((cell) => [...cell.matchAll(/\n([^\n,;\t|]+)[,;\t|]/g)].map(([, start]) => start!))
    .filter((start) => shapeOf(start) === shapeOf(id));
}

/** Headings and notes are passed over, but never in silence. Any other row must have an id. */
export function requirementsIn(rows: readonly Row[], chosen: CatalogueFile, note: Note): Requirement[] {
  const names = [...new Set(rows.flatMap(({ cells }) => [...cells.keys()]))];
  const [flaw] = flawsOfHeading(names, chosen);
  if (flaw && rows.length > 0) throw new InputError(flaw, { file: chosen.file });
  const filled = (columns: string[], among = rows): string | undefined =>
    columns.find((name) => among.some(({ cells }) => cells.get(name)));
  const idColumn = filled(columnsAmong(names, chosen.id ? [chosen.id] : USUAL.id)) ?? '';
  const [texts, headings, types, concerns] = [
    chosen.text ? [chosen.text] : USUAL.text,
    HEADINGS,
    TYPES,
    ['Concern'],
  ].map((wanted) => columnsAmong(names, wanted)) as [string[], string[], string[], string[]];

  const isLone = ({ cells }: Row): boolean => [...cells.values()].filter(Boolean).length === 1;
  const shapes = new Set(
    rows.filter((row) => !isLone(row)).map(({ cells }) => shapeOf(cells.get(idColumn) ?? '')),
  );

  const passedOver: string[] = [];
  const worded = new Set<string>();
  const requirements = rows.flatMap((row): Requirement[] => {
    const cell = (name = ''): string => (name ? (row.cells.get(name) ?? '') : '');
    const [id, textColumn] = [cell(idColumn), filled(texts, [row])];
    const isHeading = headings.some(cell) && (!textColumn || textColumn === 'LONG-NAME');
    for (const other of swallowedBy(row, id))
      note(
        `${basename(row.file!)}:${row.line}: "${other}" is inside a cell of "${id}", and is no requirement. Is a quotation mark astray?`,
      );
    // Such as "Exported on 3 May" below the table.
    const isStray = id && isLone(row) && shapes.size > 0 && !shapes.has(shapeOf(id));
    if (
      isStray ||
      isHeading ||
      types.some((name) => NO_REQUIREMENT.test(cell(name))) ||
      !(id || textColumn)
    ) {
      if (id) passedOver.push(id);
      return [];
    }
    if (textColumn) worded.add(`"${textColumn}"`);
    if (!id) throw new InputError(`this requirement has nothing in "${idColumn}", which is its id.`, row);
    const others = [...row.cells].filter(
      ([name, value]) => value && name !== idColumn && name !== textColumn && !UNSHOWN.test(name),
    );
    return [
      {
        id,
        suite: '',
        kinds: [],
        text: cell(textColumn),
        concern: CONCERNS.find((concern) => concerns.some((name) => plain(cell(name)) === concern)),
        source: `${basename(row.file!)}:${row.line}`,
        attributes: others.length > 0 ? Object.fromEntries(others) : undefined,
      },
    ];
  });
  if (requirements.length === 0) throw new InputError('it has no requirement.', { file: chosen.file });
  if (passedOver.length > 0) {
    const more = passedOver.length > MOST_NAMED ? ` and ${passedOver.length - MOST_NAMED} more` : '';
    note(
      `${basename(chosen.file)}: the wording is from ${[...worded].join(' or ') || 'no column'}. These rows were passed over as headings or notes: ${passedOver.slice(0, MOST_NAMED).join(', ')}${more}.`,
    );
  }
  return requirements;
}
