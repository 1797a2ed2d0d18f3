// Signals with their wiring, made from the datagrams' own layouts.
import { command, reading, report, type KindSignal, type Settings } from 'safeside';
import { contentOf, ROLES, specOf, type RoleName } from './link/datagrams.js';
import { SERVICE_PARTNERS } from './plan/network.js';

export type Wires = Record<string, { signal: KindSignal; wiring: Settings }>;

export const signalsOf = (wires: Wires): Record<string, KindSignal> =>
  Object.fromEntries(Object.entries(wires).map(([pin, { signal }]) => [pin, signal]));

export const wiringOf = (wires: Wires): Record<string, Settings> =>
  Object.fromEntries(Object.entries(wires).map(([pin, { wiring }]) => [pin, wiring]));

export const FIGURES = {
  count: reading(undefined, 'How many datagrams have come in this scenario.'),
  number: reading(undefined, 'The latest sequence number.'),
  step: reading(undefined, 'How far the latest sequence number is ahead of the one before.'),
  copies: reading(undefined, 'On how many paths the datagram before the latest came.'),
  'echo-age': reading('ms', 'How long before the latest datagram the rig sent the one that it echoes.'),
  permissive: report('A datagram of the last 250 ms had no flag, and some content off the safe side.'),
};

const RELAYED = command(
  'The rig is silent in this part, and a step passes on the datagrams of a real partner.',
);

export function fieldSignal(datagram: string, field: string, direction: KindSignal['direction']): KindSignal {
  const { isBoolean, values, raw, unit } = contentOf(datagram).get(field)!;
  const names = values && Object.values(values);
  const type = names ? 'named' : isBoolean ? 'boolean' : raw.form === 'text' ? 'text' : 'number';
  const safe = { named: names?.[0], boolean: false, text: '', number: 0 }[type];
  const { description = '' } = specOf(datagram).fields.find(({ name }) => name === field)!;
  return { direction, type, names, unit, safe: direction === 'to-device' ? safe : undefined, description };
}

/** Everything that the rig says and hears as one partner. `keeps` may leave fields out. */
export function partnerWires(
  partner: string,
  plays: RoleName,
  {
    prefix = `${partner}-`,
    port,
    keeps = () => true,
  }: { prefix?: string; port?: string; keeps?: (field: string, isSent: boolean) => boolean } = {},
): Wires {
  const { sends, takes } = ROLES[plays];
  const wires: Wires = {};
  for (const [datagram, direction] of [
    [sends, 'to-device'],
    [takes, 'from-device'],
  ] as const)
    for (const field of contentOf(datagram).keys())
      if (keeps(field, direction === 'to-device'))
        wires[prefix + field] = {
          signal: { ...fieldSignal(datagram, field, direction), port },
          wiring: { partner, field },
        };
  if (plays in SERVICE_PARTNERS) return wires;
  for (const [shows, signal] of Object.entries(FIGURES))
    wires[prefix + shows] = { signal: { ...signal, port }, wiring: { partner, shows } };
  if (plays !== 'neighbour')
    wires[`${prefix}relayed`] = { signal: RELAYED, wiring: { partner, relayed: true } };
  return wires;
}

/** Numbers the signals of a fixture from 100, in each of Modbus's tables. */
export function modbusWires(signals: Record<string, KindSignal>): Wires {
  const next = new Map<string, number>();
  return Object.fromEntries(
    Object.entries(signals).map(([pin, signal]) => {
      const [bit, word] =
        signal.direction === 'to-device'
          ? ['coil', 'holding-register']
          : ['discrete-input', 'input-register'];
      const table = signal.type === 'boolean' ? bit : word;
      next.set(table, (next.get(table) ?? 99) + 1);
      const values = signal.names && { values: { ...signal.names } };
      return [pin, { signal, wiring: { [table]: next.get(table), ...values } }];
    }),
  );
}
