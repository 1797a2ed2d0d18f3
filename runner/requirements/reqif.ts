// ReqIF 1.x, the OMG's Requirements Interchange Format, as a table with a row for each object.
import { createRequire } from 'node:module';
import { InputError, messageOf } from '../../rig/core/input-error.js';
import { textOf } from '../../rig/core/files/text-file.js';
import { readXml, type Tag } from '../../rig/core/files/xml-file.js';
import { MAX_CATALOGUE_BYTES, type Row } from './table.js';

const BREAKS = /^(p|div|br|li|tr|td|th|h\d|pre|blockquote|dt|dd)$/;

function textIn(tag: Tag): string {
  const text = tag.content.map((part) => (typeof part === 'string' ? part : textIn(part))).join('');
  // 10<sup>-9</sup> must not become 10-9.
  return tag.name === 'sup' ? `^${text}` : BREAKS.test(tag.name) ? ` ${text} ` : text;
}

const tidy = (text: string): string => text.replace(/\s+/g, ' ').trim();
const descendants = (tag: Tag): Tag[] => tag.children.flatMap((child) => [child, ...descendants(child)]);

class Content {
  private readonly named: Map<string | undefined, Tag>;

  constructor(private readonly content: Tag) {
    const parts = [...content.all('DATATYPES'), ...content.all('SPEC-TYPES')].flatMap(descendants);
    this.named = new Map(parts.map((tag) => [tag.attributes.IDENTIFIER, tag]));
  }

  /** In the order of the documents, and then the objects that are in none. */
  rows(): Row[] {
    const objects = new Map(
      this.content.all('SPEC-OBJECTS', 'SPEC-OBJECT').map((tag) => [tag.attributes.IDENTIFIER, tag]),
    );
    const prefixes = new Map<Tag, string>();
    for (const document of this.content.all('SPECIFICATIONS', 'SPECIFICATION')) {
      const prefix = this.valuesOf(document).get('ReqIF.Prefix') ?? '';
      for (const reference of descendants(document).filter(({ name }) => name === 'SPEC-OBJECT-REF')) {
        const id = tidy(textIn(reference));
        const object = objects.get(id) ?? reference.refuse(`there is no object "${id}" in the file.`);
        if (!prefixes.has(object)) prefixes.set(object, prefix);
      }
    }
    return [...new Set([...prefixes.keys(), ...objects.values()])].map((object) => {
      const cells = this.valuesOf(object);
      // DOORS keeps an object's number apart from its module's prefix.
      const number = /^\d+$/.exec(cells.get('ReqIF.ForeignID') ?? '')?.[0];
      if (number) cells.set('ReqIF.ForeignID', (prefixes.get(object) ?? '') + number);
      const [type] = this.targetsOf(object, 'TYPE');
      const own = { ...object.attributes, 'SPEC-OBJECT-TYPE': type?.attributes['LONG-NAME'] };
      for (const key of ['SPEC-OBJECT-TYPE', 'LONG-NAME', 'DESC', 'IDENTIFIER'] as const)
        cells.set(key, tidy((own as Tag['attributes'])[key] ?? ''));
      return { file: object.file, line: object.line, cells };
    });
  }

  private targetsOf(tag: Tag, role: string): Tag[] {
    return tag
      .all(role)
      .flatMap(({ children }) => children)
      .map((reference) => {
        const id = tidy(textIn(reference));
        return this.named.get(id) ?? reference.refuse(`"${id}" is not defined in the file.`);
      });
  }

  private valuesOf(owner: Tag): Map<string, string> {
    const nameOf = ({ attributes }: Tag): string => attributes['LONG-NAME'] ?? attributes.IDENTIFIER!;
    const defaults = this.targetsOf(owner, 'TYPE')
      .flatMap(descendants)
      .filter(({ name }) => name === 'DEFAULT-VALUE');
    const values = [...defaults, ...owner.all('VALUES')].flatMap(({ children }) => children);
    return new Map(
      values.flatMap((value) => {
        const texts = [...value.all('THE-VALUE').map(textIn), ...this.targetsOf(value, 'VALUES').map(nameOf)];
        const text = tidy(value.attributes['THE-VALUE'] ?? texts.join(', '));
        return this.targetsOf(value, 'DEFINITION').map((definition) => [nameOf(definition), text] as const);
      }),
    );
  }
}

export function readReqif(file: string, text: string): Row[] {
  const root = readXml(file, text);
  if (root.name !== 'REQ-IF') root.refuse('this is XML, but not ReqIF, which begins with <REQ-IF>.');
  return root.all('CORE-CONTENT', 'REQ-IF-CONTENT').flatMap((content) => new Content(content).rows());
}

/** A `.reqifz` holds ReqIF files, and the pictures that they show. */
export function readReqifz(file: string, bytes: Buffer): Row[] {
  const { unzipSync } = createRequire(import.meta.url)('fflate') as typeof import('fflate');
  let entries: Record<string, Uint8Array>;
  let total = 0;
  try {
    entries = unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (!/\.reqif$/i.test(name) || name.startsWith('__MACOSX/')) return false;
        if ((total += originalSize) <= MAX_CATALOGUE_BYTES) return true;
        throw new Error(`it holds more than ${MAX_CATALOGUE_BYTES / 2 ** 20} MiB of ReqIF`);
      },
    });
  } catch (error) {
    throw new InputError(`the archive cannot be read: ${messageOf(error)}.`, { file });
  }
  if (Object.keys(entries).length === 0)
    throw new InputError('it is a zip archive with no .reqif file. Save a spreadsheet as .xlsx or CSV.', {
      file,
    });
  return Object.entries(entries).flatMap(([name, content]) =>
    readReqif(`${file}/${name}`, textOf(Buffer.from(content), `${file}/${name}`)),
  );
}
