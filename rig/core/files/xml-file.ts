// Reads users' XML files.
import { createRequire } from 'node:module';
import type { XmlElement, XmlText } from '@rgrove/parse-xml';
import { InputError, messageOf } from '../input-error.js';
import { readTextFile } from './text-file.js';

/** An element, without its namespace prefix. It remembers whether it was read, so that the rest can be named. */
export class Tag {
  isRead = false;
  readonly children: Tag[] = [];
  /** Its text and its children, in their order. */
  readonly content: (Tag | string)[] = [];

  constructor(
    readonly name: string,
    readonly attributes: Readonly<Record<string, string | undefined>>,
    readonly file: string,
    readonly line: number,
  ) {}

  /** The elements at the end of a path of names. */
  all(...path: string[]): Tag[] {
    this.isRead = true;
    return path.length === 0
      ? [this]
      : this.children.filter(({ name }) => name === path[0]).flatMap((child) => child.all(...path.slice(1)));
  }

  refuse(message: string): never {
    const { id } = this.attributes;
    throw new InputError(`<${this.name}${id === undefined ? '' : ` id="${id}"`}>: ${message}`, {
      file: this.file,
      line: this.line,
    });
  }

  number(attribute: string): number {
    const text = this.attributes[attribute];
    if (text === undefined || text.trim() === '' || !Number.isFinite(Number(text)))
      this.refuse(
        `"${attribute}" must be a number, but it is ${text === undefined ? 'missing' : `"${text}"`}.`,
      );
    return Number(text);
  }

  /** The names of the outermost elements that were not read. A list is named by its members. */
  unread(): string[] {
    return this.children.flatMap((child) => {
      const isList = child.name.endsWith('s') && Object.keys(child.attributes).length === 0;
      return child.isRead || isList ? child.unread() : [child.name];
    });
  }
}

export function readXml(file: string, source = readTextFile(file)): Tag {
  const { parseXml } = createRequire(import.meta.url)(
    '@rgrove/parse-xml',
  ) as typeof import('@rgrove/parse-xml');
  const text = source.replace(/^\s+(?=<\?xml)/, '');
  let [offset, line] = [0, 1];
  const convert = ({ name, attributes, children, start }: XmlElement): Tag => {
    for (; offset < start; offset++) if (text[offset] === '\n') line++;
    const tag = new Tag(name.replace(/^.*:/, ''), attributes, file, line);
    for (const child of children) {
      if (child.type === 'text') tag.content.push((child as XmlText).text);
      if (child.type !== 'element') continue;
      tag.children.push(convert(child as XmlElement));
      tag.content.push(tag.children.at(-1)!);
    }
    return tag;
  };
  try {
    return convert(parseXml(text, { includeOffsets: true }).root!);
  } catch (error) {
    const cause =
      error instanceof RangeError ? 'it is nested too deeply' : messageOf(error).replace(/ \(line[^]*/, '');
    throw new InputError(`this is not valid XML: ${cause}.`, {
      file,
      line: (error as { line?: number }).line,
    });
  }
}
