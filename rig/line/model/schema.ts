// The keys of a line file.
import { z } from 'zod';
import { InputError } from '../../core/input-error.js';
import { amount, duration, parsed, positive, sheetKey, strict } from '../../core/files/keys.js';
import { NUMBER_PATTERN, parseAmount } from '../../core/signals/units.js';

export interface Spot {
  track: string;
  atM: number;
}

export interface Stretch {
  track: string;
  fromM: number;
  toM: number;
}

export type Heading = 'up' | 'down';
export type Lie = 'normal' | 'reverse';

const LENGTH = String.raw`${NUMBER_PATTERN} ?[a-z]*`;
const SPOT = new RegExp(`^(.+?) (${LENGTH})$`);
const STRETCH = new RegExp(`^(.+?)(?: (${LENGTH}) to (${LENGTH}))?$`);

export function parseSpot(text: string): Spot {
  const [, track, at] = SPOT.exec(text.trim()) ?? [];
  if (track === undefined)
    throw new InputError(`"${text}" is not a place on a track, such as "main 1.2 km".`);
  return { track, atM: parseAmount(at!, 'm') };
}

/** A track's name alone is all of it. */
function parseStretch(text: string): Stretch {
  const [, track = '', from, to] = STRETCH.exec(text.trim()) ?? [];
  const [fromM, toM] = from === undefined ? [0, Infinity] : [parseAmount(from, 'm'), parseAmount(to!, 'm')];
  if (fromM >= toM) throw new InputError(`in "${text}" the first place must be the lower.`);
  return { track, fromM, toM };
}

const name = z
  .string()
  .regex(/^(?!__proto__$)[^"\p{C}]+$/u, 'a name cannot be empty, or hold a quotation mark.');
const text = z.union([z.string(), z.number()]).transform(String);
const spot = parsed(parseSpot);
const stretches = z.union([
  parsed(parseStretch).transform((one) => [one]),
  z.array(parsed(parseStretch)).min(1),
]);
const heading = z.enum(['up', 'down']);
const byName = <T extends z.ZodType>(entry: T): z.ZodDefault<z.ZodRecord<typeof name, T>> =>
  z.record(name, entry).default({});

/** Keyed by the place from which each holds. */
const changes = (
  value: z.ZodType<number, string | number>,
): z.ZodOptional<z.ZodRecord<z.ZodString, typeof value>> => z.record(z.string(), value).optional();

const end = z
  .string()
  .optional()
  .describe(
    '"open", "buffer", or the end that it joins, such as main.start. Leave it out where points join it.',
  );

export const trackKeys = {
  length: positive('m').describe('Places on it count from its start. "up" is from start to end.'),
  start: end,
  end,
  limits: changes(positive('m/s')).describe(
    'Speed limits, each from its place upwards, such as { 0: 90 km/h, 2 km: 60 km/h }.',
  ),
  'limits-down': changes(positive('m/s')).describe('The same for trains running down, where they differ.'),
  gradients: changes(amount('‰')).describe('In ‰ or %, rising in the up direction.'),
  curves: changes(amount('m')).describe('Radii. 0 is straight.'),
};

export const layoutKeys = {
  stations: z
    .union([z.string(), z.record(name, amount('m'))])
    .describe('Each station with its distance, in order, or a CSV file or workbook of them.'),
  sheet: sheetKey,
  loop: positive('m').optional().describe('Makes the line a loop of this length.'),
  block: positive('m').prefault('400 m').describe('The longest block.'),
  platform: positive('m').prefault('220 m').describe('The length of each platform.'),
  transponders: z.array(positive('m')).default([]).describe('How far before every signal there is one.'),
  signals: z
    .boolean()
    .default(true)
    .describe('False leaves only the blocks, for a line with cab signals. It is then run both ways.'),
};

const geographicVersion = z.int().min(1).max(255);

export const lineKeys = {
  version: z.literal(1),
  name: text.optional().describe("The default is the file's."),
  description: z.string().optional().describe('A note for the reader.'),
  limit: positive('m/s').prefault('100 km/h').describe('The speed limit wherever a track gives none.'),
  layout: strict(layoutKeys).optional().describe('The short form, which lays out the track "main".'),
  tracks: byName(strict(trackKeys)).describe('By name, as are all below.'),
  points: byName(strict({ at: spot, facing: heading, branch: z.string() })).describe(
    '`{ at, facing, branch }`. A train heading "facing" may take the track end "branch", which is reverse.',
  ),
  diamonds: byName(z.tuple([spot, spot])).describe('The two places at which tracks cross.'),
  blocks: byName(stretches).describe('Track circuits: the stretch, or list of stretches, that each covers.'),
  joints: z
    .array(spot)
    .default([])
    .describe('Where track that no block covers is cut into blocks. It is also cut at each signal.'),
  signals: byName(
    strict({
      at: spot,
      facing: heading,
      type: z.enum(['controlled', 'automatic', 'other']).default('controlled'),
    }),
  ).describe(
    '`{ at, facing, type }`. An "automatic" signal clears by itself, and one of type "other" stops no train.',
  ),
  routes: byName(
    strict({ from: text, to: text, points: z.record(name, z.enum(['normal', 'reverse'])).default({}) }),
  ).describe(
    '`{ from, to, points }`. A signal with none listed gets the shortest to each next signal or track end.',
  ),
  stations: byName(stretches).describe('Their platforms. A train stops at the far end.'),
  transponders: byName(
    strict({
      at: spot,
      facing: heading.optional(),
      data: z
        .int()
        .min(0)
        .max(2 ** 48 - 1)
        .optional(),
    }),
  ).describe('`{ at, facing, data }`. The data has 48 bits, and defaults to its number in the file.'),
  crossings: byName(strict({ at: spot, approach: positive('m') })).describe(
    'Level crossings, `{ at, approach }`. A train asks for one from this far off.',
  ),
  'geographic-version': geographicVersion
    .default(1)
    .describe('Ties ATC messages to the pattern database that was built from this line.'),
  zones: byName(
    strict({ owner: text, covers: stretches, 'geographic-version': geographicVersion.optional() }),
  ).describe('`{ owner, covers, geographic-version }`.'),
  'approach-locking': strict({ distance: positive('m').prefault('1 km'), release: duration.prefault('60 s') })
    .prefault({})
    .describe('`{ distance, release }`, by default 1 km and 60 s.'),
};

export const lineSchema = strict(lineKeys);

export type LineSpec = z.output<typeof lineSchema>;
export type LineDocument = z.input<typeof lineSchema>;
