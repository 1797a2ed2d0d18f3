// The datagrams of docs/interfaces/nescs.md, and who exchanges which.
import { fileBeside, YamlFile } from 'safeside';
import {
  compileLayout,
  telegramFile,
  type Field,
  type TelegramCodec,
  type TelegramSpec,
} from 'safeside/protocols';

export const CYCLE_MS = 200;
export const NUMBERS = 0x10000;
export const DATAGRAM_FILE = fileBeside(import.meta.url, 'datagrams.yaml');

const HEADER = ['source', 'destination', 'sequence', 'echo', 'echoing'];

export interface Role {
  sends: string;
  takes: string;
  /** It sends only in answer. Any other sends every cycle. */
  answers?: true;
  /** Its partner sends only in answer. */
  isAnswered?: true;
  /** How long its partner bears its silence. For one that answers, each cycle is judged instead. */
  silenceMs?: number;
  /** It looks after a unit, and takes no part in signalling. */
  isService?: true;
}

const service = { isAnswered: true, silenceMs: 750, isService: true } as const;

export const ROLES = {
  controller: { sends: 'command', takes: 'feedback', isAnswered: true, silenceMs: 250 },
  field: { sends: 'feedback', takes: 'command', answers: true },
  neighbour: { sends: 'boundary', takes: 'boundary', silenceMs: 500 },
  monitor: { sends: 'poll', takes: 'status', ...service },
  control: { sends: 'order', takes: 'receipt', ...service },
  terminal: { sends: 'order', takes: 'receipt', ...service },
} satisfies Record<string, Role>;

export type RoleName = keyof typeof ROLES;

/** One unit's end of one link, as its network definition has it. */
export interface Addressing {
  id: number;
  partners: Record<string, { id: number; plays: RoleName }>;
}

/** How far one sequence number is ahead of another. */
export const aheadOf = (number: number, other: number): number => (number - other) & (NUMBERS - 1);

let specs: Record<string, TelegramSpec> | undefined;
const codecs = new Map<string, TelegramCodec>();
const contents = new Map<string, ReadonlyMap<string, Field>>();

export function specOf(datagram: string): TelegramSpec {
  if (!specs) {
    const yaml = new YamlFile(DATAGRAM_FILE);
    specs = yaml.parse(telegramFile, yaml.data).telegrams;
  }
  return specs[datagram]!;
}

export function codecOf(datagram: string): TelegramCodec {
  if (!codecs.has(datagram)) codecs.set(datagram, compileLayout(specOf(datagram).fields));
  return codecs.get(datagram)!;
}

/** The fields after the header. */
export function contentOf(datagram: string): ReadonlyMap<string, Field> {
  if (!contents.has(datagram))
    contents.set(datagram, new Map([...codecOf(datagram).fields].filter(([name]) => !HEADER.includes(name))));
  return contents.get(datagram)!;
}

/** The names of a field's values, by their numbers. */
export const namesOf = (datagram: string, field: string): string[] =>
  Object.values(codecOf(datagram).fields.get(field)!.values!);
