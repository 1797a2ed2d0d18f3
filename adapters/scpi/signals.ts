// The keys of a signal on an SCPI link, and its values as the instrument's text.
import { z } from 'zod';
import { positive, strict, type SettingsOf } from '../../rig/core/files/keys.js';
import { InputError } from '../../rig/core/input-error.js';
import type { Carrier } from '../../rig/core/signals/scaling.js';
import { UNREADABLE, type Value } from '../../rig/core/signals/signal.js';
import { BLOCK_TYPES, numberIn } from '../../rig/protocols/scpi.js';
import { rawOf, type Wire } from '../link-type.js';

export const line = z.string().regex(/^[ -~]+$/, 'it must be one line of ASCII.');

export const waveformKeys = {
  type: z
    .enum(['list', ...BLOCK_TYPES])
    .describe('Numbers with commas between them, or the points of a binary block.'),
  order: z.enum(['big', 'little']).default('big').describe('Of the bytes of a point.'),
  points: z.int().min(2).default(2).describe('The fewest that it may have. A shorter record is an error.'),
  interval: positive('ms').describe('From one point to the next.'),
};

export const signalKeys = {
  command: line.optional().describe('For an output, such as `VOLT {value}`.'),
  query: line.optional().describe('For an input, such as `MEAS:VOLT?`.'),
  type: z
    .enum(['number', 'boolean', 'text'])
    .optional()
    .describe('The default is number, or boolean with two `words`.'),
  words: z
    .array(z.coerce.string().regex(/^[ -~]+$/))
    .min(2)
    .optional()
    .describe(
      'What the instrument says for 0, 1 and so on, such as [OFF, ON]. With `type: boolean`, false comes first.',
    ),
  item: z.int().min(1).optional().describe('Its place, from 1, in a reply that has commas.'),
  'on-demand': z.boolean().optional().describe('It is asked for only while a step checks or reads it.'),
  waveform: strict(waveformKeys).optional().describe('The reply is a waveform, which a step captures.'),
};

export type ScpiKeys = SettingsOf<typeof signalKeys>;

export type Placed = ScpiKeys & { wire: Wire };

export function carrierOf(keys: ScpiKeys, isOutput: boolean): Carrier {
  const { command, query, words, waveform, type = words?.length === 2 ? 'boolean' : 'number' } = keys;
  if ((isOutput ? command : query) === undefined || (command && query))
    throw new InputError('an output needs a "command", and an input a "query".');
  if (command && !command.includes('{value}')) throw new InputError('its command needs {value}.');
  if (command?.includes('?'))
    throw new InputError('a command cannot hold a query, whose reply nobody would read.');
  if (query && !query.split(';').at(-1)!.includes('?'))
    throw new InputError('its query needs a question mark.');
  const stray = isOutput && (['item', 'on-demand', 'waveform'] as const).find((key) => key in keys);
  if (stray) throw new InputError(`"${stray}" is for an input.`);
  if (waveform && (type !== 'number' || words || keys.item))
    throw new InputError('a waveform is plain numbers.');
  const isSparse = Boolean(keys['on-demand'] || waveform);
  const manner = { isSparse, isOnDemand: isSparse && !waveform, isWaveform: Boolean(waveform) };
  if (type === 'text') return { raw: { form: 'text' }, ...manner };
  return {
    raw: words
      ? { form: 'integer', bits: 32, signed: false, max: words.length - 1 }
      : { form: 'float', bits: 64 },
    isBoolean: type === 'boolean',
    ...manner,
  };
}

export function wordFor({ wire, words }: Placed, value: Value): string {
  const raw = rawOf(wire, () => value);
  // A step's text must not be able to add a command of its own.
  if (typeof raw === 'string' && /[^ -~]|[;"']/.test(raw))
    throw new InputError(`"${raw}" cannot stand in an SCPI command.`);
  return words?.[Number(raw)] ?? String(raw);
}

export const commandFor = (placed: Placed, value: Value): string =>
  placed.command!.replaceAll('{value}', () => wordFor(placed, value));

export function valueIn({ wire, words = [], item, type }: Placed, reply: string): Value {
  const text = (item ? reply.split(',')[item - 1] : reply)?.trim().replace(/^"(.*)"$/, '$1');
  if (text === undefined) return UNREADABLE;
  if (type === 'text') return text;
  const known = (words.length > 0 ? words : type === 'boolean' ? ['OFF', 'ON'] : []).map((word) =>
    word.toUpperCase(),
  );
  const code = known.indexOf(text.toUpperCase());
  return wire.scaling.decode(code < 0 ? numberIn(text) : code);
}
