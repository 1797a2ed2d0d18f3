import type { DeviceKind } from '../rig/core/device-kind.js';
import { YamlFile } from '../rig/core/files/yaml-file.js';
import { telegramFile } from '../rig/protocols/telegrams/schema.js';
import { readDbc } from '../rig/protocols/can/dbc.js';
import type { BitOrder } from '../rig/protocols/bits.js';
import { slotsOf } from '../rig/protocols/telegrams/slots.js';

type Table = [heading: string, rows: string[][]];
type Protection = {
  'on-change'?: boolean;
  sequence?: string;
  crc?: { field: string; model: string };
  sender?: { field: string; value: number };
};

const hex = (value: number): string => `0x${value.toString(16).toUpperCase()}`;
const names = (values: object = {}): string =>
  Object.entries(values)
    .map((pair) => pair.join(' = '))
    .join(', ');
const when = (everyMs: number | undefined, onChange = everyMs === undefined): string =>
  [everyMs && `every ${everyMs} ms`, onChange && 'at once on a change'].filter(Boolean).join(' and ');

/** Bit 0 is the least significant of its byte. */
function placeOf(bit: number, bits: number, order: BitOrder): string[] {
  const [first, last] = [bit >> 3, (bit + bits - 1) >> 3];
  const low = order === 'big' ? 8 - (bit & 7) - bits : bit & 7;
  if (first < last && order === 'big' && (bit | bits) % 8 !== 0)
    return [`${first} to ${last}`, `${bits} bits, from bit ${7 - (bit & 7)} of the first`];
  if (first < last) return [`${first} to ${last}`, `${order === 'big' ? 'high' : 'low'} byte first`];
  return [String(first), bits === 8 ? 'all' : bits === 1 ? String(low) : `${low + bits - 1} to ${low}`];
}

/** Without `hasEvents`, the text around the tables says when a telegram with no cycle is sent. */
export function layoutTables(file: string, hasEvents = true): Table[] {
  const yaml = new YamlFile(file);
  return Object.entries(yaml.parse(telegramFile, yaml.data).telegrams).map(
    ([name, { description, direction, every, 'on-change': onChange, id, fields, order = 'big' }]) => {
      let bit = 0;
      const rows = slotsOf(fields, order).map(({ name, bits = 0, spec }) => {
        const content = spec.crc
          ? `${String(spec.crc)} of all earlier bytes`
          : spec.sequence
            ? 'counter'
            : spec.constant !== undefined
              ? hex(Number(spec.constant))
              : name
                ? [
                    names(spec.values),
                    spec.type === 'signed' && 'signed,',
                    spec.unit &&
                      `in ${spec.scale ?? ''} ${spec.unit}`.replace('  ', ' ') +
                        (spec.description ? '.' : ''),
                    spec.description,
                  ]
                    .filter(Boolean)
                    .join(' ')
                : '0';
        if (spec.bytes === 'variable') return [`from ${bit >> 3}`, 'any number of bytes', name!, content];
        const [byte, inside] = placeOf((bit += bits) - bits, bits, spec.order ?? order);
        const isAfterVariable = spec.crc && fields.some(({ bytes }) => bytes === 'variable');
        return [isAfterVariable ? `the last ${bits / 8}` : byte!, inside!, name ?? 'spare', content];
      });
      return [
        `**${name}**, ${id === undefined ? '' : `identifier ${hex(id)}, `}${direction.replace('-', ' the ')}${every || hasEvents ? `, ${when(every, onChange)}` : ''}. ${description ?? ''}`,
        rows,
      ];
    },
  );
}

function dbcTables(file: string, protections: Record<string, Protection>): Table[] {
  return readDbc(file).messages.map(({ name, id, size, cycleMs, signals }) => {
    const { sequence, crc, sender, ...rest } = protections[name] ?? {};
    const rows = signals.map((signal) => [
      ...placeOf(signal.bit, signal.bits, signal.order),
      signal.name,
      signal.name === sequence
        ? 'counter'
        : signal.name === crc?.field
          ? `${crc.model} of the other bytes`
          : signal.name === sender?.field
            ? hex(sender.value)
            : names(signal.values),
    ]);
    return [
      `**${name}**, identifier ${hex(id)}, ${size} bytes, ${when(cycleMs, rest['on-change'] ?? false)}.`,
      rows,
    ];
  });
}

/** From the same files that the rig and the reference device use. */
export function telegramTables({ wiring }: DeviceKind): Table[] {
  const [layouts, can] = [wiring.telegrams?.link, wiring.can?.link];
  return [
    ...(layouts ? layoutTables(String(layouts.telegrams)) : []),
    ...(can ? dbcTables(String(can.dbc), can.messages as Record<string, Protection>) : []),
  ];
}
