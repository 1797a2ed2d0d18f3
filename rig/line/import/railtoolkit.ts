// Imports railtoolkit's running paths and rolling stock.
import { z } from 'zod';
import { InputError, unknown } from '../../core/input-error.js';
import type { YamlFile } from '../../core/files/yaml-file.js';
import type { LineDocument } from '../model/schema.js';
import { GRAVITY, type StockDocument } from '../model/stock.js';
import { metres, type Imported } from './imported.js';

const VERSION = '2022.05';
const BRAKING = { freight: 0.225, passenger: 0.375 };
const ROTATION = { traction: 1.09, wagon: 1.06 };
/** Air resistance allows for a head wind of this many km/h. */
const WIND = 15;

const id = z.coerce.string();
const paths = z.looseObject({
  paths: z
    .array(
      z.looseObject({
        id: id.optional(),
        name: id.optional(),
        points_of_interest: z.array(z.unknown()).default([]),
        characteristic_sections: z.array(z.tuple([z.number(), z.number().positive(), z.number()])).min(2),
      }),
    )
    .min(1),
});
const coefficient = z.number().default(0);
const vehicle = z.looseObject({
  id,
  vehicle_type: z.enum(['freight', 'passenger', 'traction unit', 'multiple unit']),
  length: z.number().positive(),
  mass: z.number().positive(),
  load_limit: coefficient,
  mass_traction: z.number().positive().optional(),
  speed_limit: z.number().positive().optional(),
  a_braking: z.number().optional(),
  rotation_mass: z.number().min(1).optional(),
  base_resistance: coefficient,
  rolling_resistance: coefficient,
  air_resistance: coefficient,
  tractive_effort: z.array(z.tuple([z.number(), z.number()])).optional(),
});
const rollingStock = z.looseObject({
  trains: z
    .array(z.looseObject({ id: id.optional(), name: id.optional(), formation: z.array(id).min(1) }))
    .min(1),
  vehicles: z.array(vehicle),
});

type Vehicle = z.output<typeof vehicle>;

/** Undefined for a file of ours. */
export function railtoolkitSort(yaml: YamlFile): 'path' | 'stock' | undefined {
  const { schema, schema_version: version } = (yaml.data ?? {}) as Record<string, unknown>;
  if (typeof schema !== 'string' || !schema.includes('railtoolkit')) return undefined;
  if (String(version) !== VERSION)
    throw new InputError([
      yaml.problem(
        ['schema_version'],
        `this is railtoolkit version ${String(version)}, and Safeside reads ${VERSION}.`,
      ),
    ]);
  return schema.includes('running-path') ? 'path' : 'stock';
}

const others = (count: number, what: string): string[] =>
  count > 1 ? [`Left out: all but the first of ${count} ${what}.`] : [];

export function importRunningPath(yaml: YamlFile): Imported<LineDocument> {
  const all = yaml.parse(paths, yaml.data).paths;
  const { name, id, points_of_interest: marks, characteristic_sections: sections } = all[0]!;
  const early = sections.findIndex(([atM], index) => index > 0 && atM <= sections[index - 1]![0]);
  if (early >= 0)
    throw new InputError([
      yaml.problem(
        ['paths', 0, 'characteristic_sections', early],
        'each section must begin beyond the one before it.',
      ),
    ]);

  const originM = sections[0]![0];
  const column = (index: 1 | 2, unit: string): Record<string, string> =>
    Object.fromEntries(
      sections
        .slice(0, -1)
        .filter((row, at) => row[index] !== sections[at - 1]?.[index])
        .map((row) => [metres(row[0] - originM), `${row[index]} ${unit}`]),
    );
  const main = {
    length: metres(sections.at(-1)![0] - originM),
    start: 'open',
    end: 'open',
    limits: column(1, 'km/h'),
    gradients: column(2, '‰'),
  };
  return {
    document: { version: 1, name: name ?? id, tracks: { main } },
    notes: [
      ...others(all.length, 'paths'),
      ...(marks.length > 0 ? [`Left out: ${marks.length} points of interest.`] : []),
    ],
  };
}

const sum = (vehicles: Vehicle[], of: (one: Vehicle) => number): number =>
  vehicles.reduce((total, one) => total + of(one), 0);

/** [A, B, C] in tonnes times ‰, with speed in km/h. */
function resistanceOf(units: Vehicle[], wagons: Vehicle[], isFreight: boolean): number[] {
  const air = (weight: number, wind: number): number[] =>
    [wind * wind, 2 * wind, 1].map((term) => (weight * term) / 1e4);
  const terms = units.flatMap(
    ({ mass, mass_traction: driven = mass, base_resistance, rolling_resistance, air_resistance }) => [
      [base_resistance * driven + rolling_resistance * (mass - driven), 0, 0],
      air(air_resistance * mass, WIND),
    ],
  );
  const weighted = (of: (one: Vehicle) => number): number =>
    (sum(wagons, (one) => one.mass + one.load_limit) * sum(wagons, of)) / (wagons.length || 1);
  terms.push(
    [
      weighted((one) => one.base_resistance),
      isFreight ? 0 : weighted((one) => one.rolling_resistance) / 100,
      0,
    ],
    air(
      weighted((one) => one.air_resistance),
      isFreight ? 0 : WIND,
    ),
  );
  return [0, 1, 2].map((power) => terms.reduce((total, term) => total + term[power]!, 0));
}

export function importRollingStock(yaml: YamlFile): Imported<StockDocument> {
  const { trains, vehicles } = yaml.parse(rollingStock, yaml.data);
  const { name, id, formation } = trains[0]!;
  const all = formation.map((wanted, index) => {
    const found = vehicles.find((one) => one.id === wanted);
    if (!found)
      throw new InputError([
        yaml.problem(
          ['trains', 0, 'formation', index],
          unknown(
            'vehicle',
            wanted,
            vehicles.map((one) => one.id),
          ),
        ),
      ]);
    return found;
  });
  const isUnit = (one: Vehicle): boolean => one.vehicle_type.endsWith('unit');
  const [units, wagons] = [all.filter(isUnit), all.filter((one) => !isUnit(one))];
  const curve = units[0]?.tractive_effort;
  const topSpeed = Math.min(...all.map((one) => one.speed_limit ?? Infinity));
  if (!curve || topSpeed === Infinity)
    throw new InputError([
      yaml.problem(['trains', 0], 'it needs a traction unit with "tractive_effort", and a "speed_limit".'),
    ]);

  const alike = units.filter((one) => one === units[0]);
  const isFreight = wagons.some((one) => one.vehicle_type === 'freight');
  const braking = Math.abs(units[0]!.a_braking ?? (isFreight ? BRAKING.freight : BRAKING.passenger));
  const round = (value: number): number => Number(value.toPrecision(8));
  return {
    document: {
      version: 1,
      name: name ?? id,
      length: metres(sum(all, (one) => one.length)),
      mass: `${round(sum(all, (one) => one.mass + one.load_limit))} t`,
      'driven-mass': `${round(sum(alike, (one) => one.mass_traction ?? one.mass))} t`,
      'rotating-mass': round(
        sum(all, (one) => one.mass * (one.rotation_mass ?? ROTATION[isUnit(one) ? 'traction' : 'wagon'])) /
          sum(all, (one) => one.mass),
      ),
      'top-speed': `${topSpeed} km/h`,
      resistance: resistanceOf(units, wagons, isFreight).map((term) => round(term * GRAVITY)) as [
        number,
        number,
        number,
      ],
      'service-brake': { deceleration: `${braking} m/s2` },
      regulated: true,
      effort: Object.fromEntries(
        curve.map(([speed, force]) => [`${speed} km/h`, `${force * alike.length} N`]),
      ),
    },
    notes: [
      ...others(trains.length, 'trains'),
      ...(alike.length < units.length
        ? ['Left out: the tractive effort of traction units unlike the first.']
        : []),
      'The format has no emergency brake or build-up time, so the train has one brake, which acts at once.',
    ],
  };
}
