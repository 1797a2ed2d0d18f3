import { z } from 'zod';
import { linkTypes } from '../adapters/link-types.js';
import {
  catalogueKeys,
  certificateKeys,
  instrumentKeys,
  particularKeys,
  commonLinkKeys,
  commonSignalKeys,
} from '../hardware-profiles/schema.js';
import { waveformKeys } from '../adapters/scpi/signals.js';
import { registerMapKeys } from '../adapters/modbus/register-map.js';
import { protectionKeys } from '../rig/protocols/can/dbc-codec.js';
import { CRC_NAMES } from '../rig/protocols/crc-catalogue.js';
import { TELEGRAM_FILE as SCI_TELEGRAM_FILE } from '../rig/protocols/sci/telegrams.js';
import { fieldKeys, telegramKeys } from '../rig/protocols/telegrams/schema.js';
import { layoutTables, telegramTables } from './telegram-tables.js';
import { comparisons } from './comparison-tables.js';
import { layoutFile as atpLayoutFile } from '../systems/atp/layouts.js';
import { systems } from '../systems/atp/systems.js';
import { layoutKeys, lineKeys, trackKeys } from '../rig/line/model/schema.js';
import { stockKeys } from '../rig/line/model/stock.js';
import { couplings, SORTS } from '../rig/line/loop/couplings.js';
import { layoutFile } from '../systems/digital-atc/layouts.js';
import { kinds, kindsNamed } from '../rig/device/kinds.js';
import { DATAGRAM_FILE } from '../systems/nescs/link/datagrams.js';
import { definitionKeys, unitKeys } from '../systems/nescs/plan/definition.js';
import { FIGURES } from '../systems/nescs/wires.js';
import { layoutFile as tisLayoutFile } from '../systems/tis/layouts.js';
import { OF_EITHER, OF_MPU } from '../systems/tis/monitor/invariants.js';
import { MPU, TPU } from '../systems/tis/unit/outline.js';
import { layoutFile as utcsLayoutFile } from '../systems/utcs/datagrams.js';
import { catalogue } from '../runner/catalogue.js';
import { parameterTypes } from '../steps/parameter-types.js';
import '../steps/generic.js';
import { listSteps, vocabulary, wordingOf } from '../steps/define.js';
import { RULES as SCI_RULES } from '../systems/eulynx/invariants/departures.js';
import { invariantsOf } from '../runner/systems.js';
import { loadAllSystems } from '../rig/core/shipped-systems.js';

await loadAllSystems();

const HEADER_ROWS = 6;

const code = (text: unknown): string => (text === undefined ? '' : `\`${String(text)}\``);

function table(heading: string[], rows: string[][]): string {
  return [heading, heading.map(() => '---'), ...rows]
    .map((row) => `| ${row.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

function keyTable(keys: z.ZodRawShape): string {
  const { properties } = z.toJSONSchema(z.object(keys), { io: 'input' }) as {
    properties: Record<string, { default?: unknown; description?: string; enum?: unknown[] }>;
  };
  const rows = Object.entries(properties).map(([name, key]) => [
    code(name),
    typeof key.default === 'object' ? '' : code(key.default),
    [key.description, key.enum && `One of ${key.enum.map(code).join(', ')}.`].filter(Boolean).join(' '),
  ]);
  return table(['Key', 'Default', 'Meaning'], rows);
}

const fieldTables = (all: [string, string[][]][]): string =>
  all
    .map(([heading, rows]) => `${heading}\n\n${table(['Byte', 'Bits', 'Field', 'Content'], rows)}`)
    .join('\n\n');

const written = (settings: object): string =>
  Object.entries(settings)
    .map(
      ([key, value]) =>
        `${key} ${
          typeof value === 'object'
            ? Object.entries(value as object)
                .map((pair) => pair.join(' = '))
                .join(', ')
            : String(value)
        }`,
    )
    .join(', ');

/** By the name in a `<!-- generated: name subject -->` mark. */
export const tables: Record<string, (...subject: string[]) => string> = {
  arguments: () =>
    table(
      ['Argument', 'Written as'],
      parameterTypes.map(({ name, about }) => [code(`{${name}}`), about]),
    ),
  steps: () =>
    listSteps(vocabulary)
      .flatMap(([title, groups]) => [
        `### ${title}`,
        ...groups.map(
          ([heading, steps]) =>
            `${heading === title ? '' : `#### ${heading}\n\n`}${steps.map(({ keyword, pattern, about }) => `- ${code(`${keyword} ${wordingOf(pattern)}`)}<br>${about}`).join('\n')}`,
        ),
      ])
      .join('\n\n'),
  keys: (part, type) => {
    const sets = {
      link: commonLinkKeys,
      signal: commonSignalKeys,
      telegram: telegramKeys,
      field: fieldKeys,
      message: protectionKeys,
      map: registerMapKeys,
      waveform: waveformKeys,
      line: lineKeys,
      track: trackKeys,
      layout: layoutKeys,
      train: stockKeys,
      certificate: certificateKeys,
      instrument: instrumentKeys,
      report: particularKeys,
      catalogue: catalogueKeys,
      definition: definitionKeys,
      fc: unitKeys,
    };
    if (!type) return keyTable(sets[part as keyof typeof sets]);
    const { medium, protocol } = linkTypes.get(type);
    return keyTable({ medium: medium.keys, protocol: protocol.keys, signal: protocol.signalKeys }[part!]!);
  },
  signals: (name, side) => {
    const { signals, wiring } = kinds.get(name!);
    const protocols = Object.keys(wiring)
      .filter((protocol) =>
        Object.entries(signals).some(
          ([pin, { fixture }]) =>
            Boolean(fixture) === (side === 'fixture') && pin in wiring[protocol]!.signals,
        ),
      )
      .sort()
      .reverse();
    const rows = Object.entries(signals)
      .filter(([, { fixture }]) => Boolean(fixture) === (side === 'fixture'))
      .map(([pin, { direction, unit, type, names, safe, description }]) => [
        code(pin),
        direction === 'to-device' ? `in; safe ${String(safe)}` : 'out',
        unit ?? names?.join(', ') ?? type,
        ...protocols.map((protocol) => written(wiring[protocol]!.signals[pin] ?? {})),
        description,
      ]);
    return table(
      [
        'Signal',
        'Direction',
        'Values',
        ...protocols.map((protocol) => ({ modbus: 'Modbus', can: 'CAN' })[protocol] ?? 'Telegram'),
        'Meaning',
      ],
      rows,
    );
  },
  couplings: () =>
    table(
      ['Key', 'The device needs', 'Also used', 'Ground truth'],
      SORTS.map((sort) => couplings.get(sort)).map(({ name: key, needs, takes, truths }) => [
        code(key),
        ...[needs, takes, truths].map((pins) => pins.map(code).join(', ')),
      ]),
    ),
  crcs: () => CRC_NAMES.map(code).join(', '),
  telegrams: (name) => fieldTables(telegramTables(kinds.get(name!))),
  'tis-layout': (name, ...only) =>
    fieldTables(
      layoutTables(tisLayoutFile(name!), false)
        .filter(([heading]) => only.length === 0 || only.some((one) => heading.startsWith(`**${one}**`)))
        .map(([heading, rows]) => [
          ['ring', 'bodies'].includes(name!) ? heading.replace(/, \w+ the device/, '') : heading,
          rows.filter(([, , field]) => !/\[[1-9]/.test(field!)),
        ]),
    ),
  'tis-invariants': (unit) =>
    Object.values(unit === 'mpu' ? OF_MPU : OF_EITHER)
      .map(([, name]) => `- ${name}.`)
      .join('\n'),
  'tis-inputs': () =>
    table(
      ['Unit', 'Group', 'Inputs', 'Bytes in the image'],
      Object.entries({ MPU, TPU }).flatMap(([unit, { groups }]) => {
        let last = 0;
        return groups.map(([name, count, size]) => [
          unit,
          name,
          `${last + 1} to ${(last += count)}`,
          String(size),
        ]);
      }),
    ),
  'utcs-datagrams': () =>
    fieldTables(
      layoutTables(utcsLayoutFile('datagrams'), false).map(([heading, rows]) => [
        heading,
        rows
          .filter(([, , field]) => !/\[[1-9]/.test(field!))
          .map((row) => (row[2] === 'crc' ? ['the last 4', ...row.slice(1)] : row)),
      ]),
    ),
  'atp-comparison': (name) => table(...comparisons[name!]!()),
  'atp-vehicle': () => fieldTables(layoutTables(atpLayoutFile('vehicle'), false)),
  'atp-words': () =>
    [...new Set(systems.map(({ layout }) => layout))]
      .map((layout) => {
        const users = systems.filter((system) => system.layout === layout).map(({ name }) => code(name));
        return `### ${users.join(', ')}\n\n${fieldTables(layoutTables(atpLayoutFile(layout), false))}`;
      })
      .join('\n\n'),
  'atp-codes': () =>
    table(
      ['Kind', 'Fields', 'Tolerance', 'Codes, and what each stands for'],
      systems.flatMap(({ name, codes, fields, transmission }) => {
        if (!codes) return [];
        const meant = (meaning: number): string =>
          meaning === Infinity ? 'clear' : `${meaning} ${'word' in transmission ? 'km/h' : 'm'}`;
        return [
          [
            code(name),
            Object.keys(fields).map(code).join(' and '),
            `± ${codes.tolerance} ${Object.values(fields)[0] ?? 'a minute'}`,
            codes.codes
              .map(([word, meaning]) => `${Object.values(word).join(' and ')} = ${meant(meaning)}`)
              .join('; '),
          ],
        ];
      }),
    ),
  'atc-layout': (name) => fieldTables(layoutTables(layoutFile(name!), false)),
  'telegram-file': (file) => fieldTables(layoutTables(file!)),
  'nescs-datagrams': (...names) => {
    const all = layoutTables(DATAGRAM_FILE, false);
    if (names[0] === 'header')
      return table(
        ['Byte', 'Bits', 'Field', 'Content'],
        [['0', 'all', 'type', 'Which datagram it is.'], ...all[0]![1].slice(1, HEADER_ROWS)],
      );
    return fieldTables(
      all
        .filter(([heading]) => names.some((name) => heading.startsWith(`**${name}**`)))
        .map(([heading, rows]) => [
          heading.replace(/\w+ the device/, `type ${rows[0]![3]}`),
          rows.slice(HEADER_ROWS, -1),
        ]),
    );
  },
  'nescs-figures': () =>
    table(
      ['Signal', 'Meaning'],
      Object.entries(FIGURES).map(([name, { description }]) => [code(name), description]),
    ),
  'sci-rules': () =>
    Object.values(SCI_RULES)
      .flatMap((rules) => Object.values(rules).map((name) => `- ${name}.`))
      .join('\n'),
  invariants: (name) =>
    invariantsOf(name)
      .map((invariant) => `- ${invariant.name}.`)
      .join('\n'),
  parameters: (name) =>
    table(
      ['Parameter', 'Default', 'Meaning'],
      Object.entries(kinds.get(name!).parameters).map(([key, { value, description }]) => [
        code(key),
        value,
        description,
      ]),
    ),
  'sci-telegrams': () =>
    layoutTables(SCI_TELEGRAM_FILE, false)
      .map(([heading, rows]) => (rows.length > 0 ? fieldTables([[heading, rows]]) : `${heading}No payload.`))
      .join('\n\n'),
  /** Those of a suite, or else of a kind or a family. */
  requirements: (name) => {
    const ofSuite = catalogue.filter(({ suite }) => suite === name);
    const members =
      ofSuite.length > 0
        ? ofSuite.flatMap((one) => one.kinds.map((kind) => kinds.get(kind)))
        : kinds.all().filter((kind) => kindsNamed(name!).includes(kind.name));
    const defects = members.flatMap((kind) => Object.entries(kind.defects ?? {}));
    const rows = (ofSuite.length > 0 ? ofSuite : catalogue)
      .filter(({ kinds }) => members.some((kind) => kinds.includes(kind.name)))
      .map(({ id, text }) => {
        const own = defects.filter(([, { requirement }]) => requirement === id);
        return `- **${id}** ${text}\n${[...new Set(own.map(([defect, { description }]) => `  - ${code(defect)}: ${description}`))].join('\n')}`;
      });
    return rows.join('\n');
  },
};
