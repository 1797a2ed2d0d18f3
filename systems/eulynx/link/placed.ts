// Places a signal in an element's telegrams.
import { InputError, unknown, z, type Carrier, type Direction, type SettingsOf, type Wire } from 'safeside';
import type { Layout } from 'safeside/protocols';

export const signalKeys = {
  telegram: z
    .string()
    .optional()
    .describe('The SCI telegram that carries it. Without one, an input counts datagrams.'),
  field: z
    .string()
    .optional()
    .describe('Its field. Without one, an output sends the telegram on a rise, and an input counts them.'),
  is: z
    .string()
    .optional()
    .describe('Makes it true while the field has this code. An output sends the code on a rise.'),
  until: z
    .string()
    .optional()
    .describe('Makes an input true from its telegram until the rig sends this one.'),
};

export type SignalKeys = SettingsOf<typeof signalKeys>;

export interface Placed extends SignalKeys {
  wire: Wire;
  layout?: Layout;
}

const COUNT = { raw: { form: 'integer', bits: 53, signed: false }, isCount: true } as const;
const FLAG = { raw: { form: 'integer', bits: 1, signed: false }, isBoolean: true } as const;

export function placeOf(
  { telegram, field, is, until }: SignalKeys,
  direction: Direction,
  layouts: ReadonlyMap<string, Layout>,
): { layout?: Layout; carrier: Carrier } {
  // Steps may speak on the link themselves, so a scenario does not wait for the first datagram.
  if (telegram === undefined && direction === 'from-device') return { carrier: { ...COUNT, isSparse: true } };
  const going = (way: Direction): Layout[] =>
    [...layouts.values()].filter((one) => one.protocol && one.direction === way);
  const find = (name = '', way = direction): Layout => {
    const found = going(way).find((one) => one.name === name);
    if (!found)
      throw new InputError(
        unknown(
          way === 'to-device' ? 'command' : 'report',
          name,
          going(way).map((one) => one.name),
        ),
      );
    return found;
  };
  const layout = find(telegram);
  if (until !== undefined) find(until, 'to-device');
  if (field === undefined)
    return { layout, carrier: until === undefined && direction === 'from-device' ? COUNT : FLAG };
  const carrier = layout.codec?.fields.get(field);
  if (!carrier) throw new InputError(unknown('field', field, layout.codec?.fields.keys() ?? []));
  const codes = Object.values(carrier.values ?? {});
  if (is !== undefined && !codes.includes(is)) throw new InputError(unknown('code', is, codes));
  return { layout, carrier: { ...(is === undefined ? carrier : FLAG), isOnChange: true } };
}
