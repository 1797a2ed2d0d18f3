// The line's elements and trains as signals, such as `block.B1` and `train.A.speed`.
import { InputError, unknown } from '../core/input-error.js';
import type { Derivation } from '../core/scenario/derived-signals.js';
import type { Value } from '../core/signals/signal.js';
import type { Element } from './model/line.js';
import { named, positionsOf } from './model/lookup.js';
import type { Railway } from './running/railway.js';
import type { Train } from './running/train.js';

/** `about` is the part of the line that decides its value. */
type LineSignal = Derivation & { about: [what: string, name?: string] };

type Sort = [
  list: 'blocks' | 'signals' | 'points' | 'crossings' | 'routes',
  states: string[],
  read: (railway: Railway, index: number) => string,
];

const ELEMENTS = new Map<string, Sort>([
  [
    'block',
    [
      'blocks',
      ['clear', 'occupied'],
      ({ wayside }, index) => (wayside.blocks[index]!.showsClear ? 'clear' : 'occupied'),
    ],
  ],
  [
    'signal',
    ['signals', ['stop', 'caution', 'clear'], ({ wayside }, index) => wayside.signals[index]!.shown],
  ],
  [
    'points',
    [
      'points',
      ['normal', 'reverse', 'undetected'],
      ({ wayside }, index) => wayside.points[index]!.detected ?? 'undetected',
    ],
  ],
  [
    'crossing',
    [
      'crossings',
      ['open', 'closed'],
      ({ wayside }, index) => (wayside.crossings[index]!.isDown ? 'closed' : 'open'),
    ],
  ],
  [
    'route',
    [
      'routes',
      ['free', 'locked'],
      ({ interlocking, line }, index) =>
        interlocking.stateOf(line.routes[index]!) === 'free' ? 'free' : 'locked',
    ],
  ],
]);

/** What a train's figure shows while it has none, such as the distance to a place that is not on its path. */
const NONE = 'none';

/** In its label `$` stands for the train and `@` for the place that follows the signal's name. */
type Figure = [
  label: string,
  unit: string,
  read: (train: Train, railway: Railway, place: string) => number | undefined,
];

const FIGURES = new Map<string, Figure>([
  ['speed', ['speed of $', 'km/h', (train) => 3.6 * train.speedMps]],
  ['indicated-speed', ['indicated speed of $', 'km/h', (train) => 3.6 * train.indicatedMps]],
  ['distance-run', ['distance run of $', 'm', (train) => train.runM]],
  [
    'stopping-distance',
    ['stopping distance of $', 'm', ({ runM, braking }) => braking && runM - braking.fromM],
  ],
  [
    'running-time',
    [
      'running time of $',
      's',
      ({ driver }) =>
        driver?.arrivedMs === undefined ? undefined : (driver.arrivedMs - driver.departedMs) / 1000,
    ],
  ],
  [
    'distance-to',
    [
      'distance from $ to @',
      'm',
      (train, railway, place) => railway.distanceTo(train, positionsOf(railway.line, place)),
    ],
  ],
  [
    'place-on',
    [
      'place of $ on @',
      'm',
      (train, _, track) => (train.way.segment.track.name === track ? train.placeM : undefined),
    ],
  ],
]);

const STATES = new Map<string, (train: Train) => Value>([
  ['block', ({ way }) => way.segment.block?.name ?? NONE],
  [
    'protection-brake',
    ({ enforced }) => (enforced === 'emergency' ? enforced : enforced ? 'service' : 'released'),
  ],
]);

function trainSignal(railway: Railway, reference: string, current: (train: Train) => Train): LineSignal {
  const [train] = [...railway.trains.values()]
    .filter(({ name }) => reference.startsWith(`${name}.`))
    .sort((a, b) => b.name.length - a.name.length);
  if (!train) throw new InputError(unknown('train', reference.split('.')[0]!, railway.trains.keys()));
  const [key = '', ...rest] = reference.slice(train.name.length + 1).split('.');
  const [place, about] = [rest.join('.'), ['train', train.name] as LineSignal['about']];
  const state = STATES.get(key);
  if (state && !place) {
    const names =
      key === 'block'
        ? [...railway.line.blocks.map(({ name }) => name), NONE]
        : ['released', 'service', 'emergency'];
    return {
      about,
      type: 'named',
      names,
      label: `${key.replace('-', ' ')} of ${train.name}`,
      read: () => state(train),
    };
  }
  const [label, unit, read] = FIGURES.get(key) ?? [];
  if (!read || label!.includes('@') !== (place !== '')) {
    const known = [...FIGURES].map(([name, [text]]) => (text.includes('@') ? `${name}.PLACE` : name));
    throw new InputError(unknown("train's signal", [key, ...rest].join('.'), [...known, ...STATES.keys()]));
  }
  if (place) positionsOf(railway.line, key === 'place-on' ? `${place}.start` : place);
  return {
    about,
    type: 'number',
    unit,
    names: [NONE],
    isContinuous: true,
    label: label!.replace(/[$@]/g, (mark) => (mark === '$' ? train.name : place)),
    read() {
      const amount = read(current(train), railway, place);
      return amount === undefined ? NONE : Math.round(100 * amount) / 100 + 0;
    },
  };
}

/** `current` brings a train's figures up to now. */
export function lineSignal(
  railway: Railway,
  reference: string,
  current: (train: Train) => Train,
): LineSignal {
  const [what = '', ...rest] = reference.split('.');
  if (what === 'train') return trainSignal(railway, rest.join('.'), current);
  const [list, names, read] = ELEMENTS.get(what) ?? [];
  if (!read) throw new InputError(unknown('part of a line', what, [...ELEMENTS.keys(), 'train']));
  const { name, index } = named<Element>(what, railway.line[list!], rest.join('.'));
  const about: LineSignal['about'] = what === 'route' ? ['interlocking'] : [what, name];
  return { about, type: 'named', names, label: `the ${what} ${name}`, read: () => read(railway, index) };
}
