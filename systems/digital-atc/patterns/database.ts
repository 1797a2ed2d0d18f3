// The format of a pattern database.
import { InputError, messageOf, readTextFile, strict, z } from 'safeside';
import { crcOf } from 'safeside/protocols';

export const DATABASE_FORMAT = 1;
/** A pattern has a distance for its target speed, and for each step of this much above it. */
export const STEP_KMH = 5;

const pattern = z
  .array(z.number().min(0))
  .min(2)
  .refine(
    (distancesM) => distancesM.every((one, at) => at === 0 || one > distancesM[at - 1]!),
    'its distances must rise.',
  );

const limit = strict({
  /** From this far before the circuit's end, for the front of the train, until the next entry. */
  fromM: z.number(),
  kmh: z.number().positive(),
  reason: z.enum(['curve', 'turnout', 'limit']),
  pattern: pattern.optional(),
});

const circuit = strict({
  name: z.string().regex(/^([1-7]\/)?\d{3,5}$/),
  zone: z.string(),
  lengthM: z.number().positive(),
  next: z.array(z.string()),
  /** The unit may change to another database as it leaves this circuit. */
  switches: z.boolean(),
  stop: pattern,
  limits: z.array(limit).min(1),
});

const schema = strict({
  format: z.literal(DATABASE_FORMAT),
  line: z.string(),
  owner: z.string(),
  company: z.int().min(0).max(7),
  train: strict({
    name: z.string(),
    pulseM: z.number().positive(),
    notches: z.int().min(1),
    notchMps2: z.number().positive(),
  }),
  zones: z
    .array(strict({ name: z.string(), version: z.int().min(1).max(255), circuits: z.array(circuit) }))
    .min(1),
});

/** One company's patterns for one type of train. Each zone also has the circuits just beyond it. */
export type Database = z.output<typeof schema>;
export type ZoneDatabase = Database['zones'][number];
export type CircuitRecord = z.output<typeof circuit>;
export type Limit = z.output<typeof limit>;

export interface Pattern {
  /** The circuit's name, and for a limit how far before its end that begins: 204@150. */
  name: string;
  circuit: CircuitRecord;
  fromM: number;
  toKmh: number;
  distancesM: number[];
}

export function patternsOf(circuit: CircuitRecord): Pattern[] {
  return [
    { name: circuit.name, circuit, fromM: 0, toKmh: 0, distancesM: circuit.stop },
    ...circuit.limits.flatMap(({ fromM, kmh, pattern }) =>
      pattern ? { name: `${circuit.name}@${fromM}`, circuit, fromM, toKmh: kmh, distancesM: pattern } : [],
    ),
  ];
}

/** The speed that a pattern permits this far before its target. Beyond its last distance it sets no limit. */
export function speedOn(distancesM: readonly number[], toKmh: number, toGoM: number): number {
  if (toGoM <= distancesM[0]!) return toKmh / 3.6;
  if (toGoM > distancesM[distancesM.length - 1]!) return Infinity;
  let [low, high] = [0, distancesM.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (distancesM[middle]! < toGoM) low = middle;
    else high = middle;
  }
  return (
    (toKmh + STEP_KMH * (low + (toGoM - distancesM[low]!) / (distancesM[high]! - distancesM[low]!))) / 3.6
  );
}

/** Of all before the word "checksum", without white space, so that an editor's line ends do not matter. */
export function checksumOf(text: string): string {
  const covered = text.slice(0, text.lastIndexOf('"checksum"')).replace(/[ \t\r\n]/g, '');
  return crcOf('CRC-32/ISO-HDLC').compute(Buffer.from(covered)).toString(16).toUpperCase().padStart(8, '0');
}

/** JSON with a line for each circuit, so that two versions can be compared. */
export function textOf(database: Database): string {
  const body = JSON.stringify(database)
    .replace(/\{"name":"[\d/]+","zone":/g, '\n$&')
    .slice(0, -1);
  const opening = `${body},\n"checksum"`;
  return `${opening}:"${checksumOf(opening)}"}\n`;
}

export function parseDatabase(text: string, file?: string): Database {
  const refuse = (message: string): never => {
    throw new InputError(message, { file });
  };
  let data: { checksum?: unknown; format?: unknown } | null = null;
  try {
    data = JSON.parse(text) as { checksum?: unknown };
  } catch (error) {
    refuse(`this is not a pattern database: ${messageOf(error)}.`);
  }
  const { checksum, ...rest } = data ?? {};
  if (typeof checksum !== 'string') refuse('this is not a pattern database: it has no checksum.');
  if (rest.format !== DATABASE_FORMAT)
    refuse(
      `it is of format ${JSON.stringify(rest.format)}, and this Safeside reads format ${DATABASE_FORMAT}.`,
    );
  if (checksum !== checksumOf(text))
    refuse(`it is damaged: its checksum is ${String(checksum)}, but its content gives ${checksumOf(text)}.`);
  const result = schema.safeParse(rest);
  return (
    result.data ?? refuse(`${result.error.issues[0]!.path.join('.')}: ${result.error.issues[0]!.message}`)
  );
}

export const readDatabase = (file: string): Database => parseDatabase(readTextFile(file), file);
