// The table of the protection systems.
import { codeFor, codesOf, meaningOf, type CodeTable } from './codes.js';
import type { Outlook } from './ground/outlook.js';
import { blockWord, loopWord, stepWord, trackDataWord } from './ground/words.js';
import { blocks, codes as byCode, coils, distances, NO_COIL, ON_SIGHT } from './invariants/authorities.js';
import { PairRules, VigilanceRules, WarningRules } from './invariants/coil-rules.js';
import { PatternRules, SpeedRules, SteppedRules } from './invariants/speed-rules.js';
import type { Word } from './layouts.js';
import { AuthorityPattern } from './on-board/authority-pattern.js';
import { BlockPattern } from './on-board/block-pattern.js';
import { CoilPattern } from './on-board/coil-pattern.js';
import { CoilTimer, PAIR_MS } from './on-board/coil-timer.js';
import { SpeedCheck, SpeedControl } from './on-board/speed-steps.js';
import { Vigilance, Warning } from './on-board/warning.js';
import type { Spot, System, Transmission } from './protection.js';

type Parts = Omit<System, 'name' | 'title'>;

/** A track circuit that carries one of a table of speeds. A train is tripped `tripKmh` above it, or else only braked. */
function coded(layout: string, unit: string | undefined, codes: CodeTable, tripKmh = 0): Parts {
  const fields = Object.fromEntries(Object.keys(codes.codes[0]![0]).map((field) => [field, unit]));
  return {
    layout,
    fields,
    codes,
    transmission: { word: stepWord(codes) },
    supervision: () => (tripKmh < Infinity ? new SpeedCheck(codes, tripKmh) : new SpeedControl(codes)),
    rules: (situation) =>
      new (tripKmh < Infinity ? SpeedRules : SteppedRules)(situation, byCode(codes, tripKmh)),
  };
}

/** A unit that makes its own pattern of the distances in a word. One that hears only at spots may run on sight. */
const authority = (topKmh: number, isOnSight = false): Pick<Parts, 'supervision' | 'rules' | 'patterns'> => ({
  supervision: () => new AuthorityPattern(topKmh, isOnSight),
  rules: (situation) =>
    new PatternRules(situation, distances(topKmh, situation), isOnSight ? ON_SIGHT : undefined),
  patterns: 'followed',
});

const transponders = (word: (outlook: Outlook) => Word): Transmission => ({
  spots: [600, 180, 85, 30].map((beforeM) => ({ beforeM, word: (_, outlook) => word(outlook) })),
  first: word,
});

/** Both coils are dead unless their signal shows stop. */
const coilPair = (beforeM: number, kmh: number): Spot[] =>
  [beforeM, beforeM - ((kmh / 3.6) * PAIR_MS) / 1000].map((atM, index) => ({
    beforeM: atM,
    word: ({ isAtStop, timeMs }) =>
      isAtStop ? { coil: index + 1, time: Math.round(timeMs) % 2 ** 16 } : undefined,
  }));

const restriction = (name: string): System['fields'] => ({
  [`${name}-start`]: 'm',
  [`${name}-length`]: 'm',
  [`${name}-speed`]: 'km/h',
});

const AUTHORITY = { limit: 'km/h', distance: 'm', ...restriction('slow') };
const CLEAR_COIL = codesOf('frequency', 2, [[103, Infinity]]);

const isClearCoil = (word: Word): boolean => meaningOf(CLEAR_COIL, word) !== undefined;

const aws: System = {
  name: 'aws',
  title: 'AWS',
  layout: 'aws',
  fields: { aspect: undefined },
  transmission: { spots: [{ beforeM: 600, word: ({ isAtStop }) => ({ aspect: isAtStop ? 2 : 1 }) }] },
  supervision: () => new Warning(({ aspect }) => aspect === 1),
  rules: (situation) => new WarningRules(situation, ({ aspect }) => aspect === 1),
  isLineside: true,
  onlyWarns: true,
};

const atsS: System = {
  name: 'ats-s',
  title: 'ATS-S',
  layout: 'coil',
  fields: { frequency: 'kHz' },
  transmission: { spots: [{ beforeM: 600, word: ({ isAtStop }) => ({ frequency: isAtStop ? 130 : 103 }) }] },
  supervision: (confirmMs) => new Vigilance(isClearCoil, confirmMs),
  rules: (situation) => new VigilanceRules(situation, isClearCoil),
  confirms: true,
  isLineside: true,
};

const twoCoil: System = {
  name: 'ats-two-coil',
  title: 'ATS, two coils',
  layout: 'coil-pair',
  fields: { coil: undefined, time: 'ms' },
  transmission: { spots: [...coilPair(380, 65), ...coilPair(180, 45), ...coilPair(90, 25)] },
  supervision: () => new CoilTimer(),
  rules: (situation) => new PairRules(situation),
  isLineside: true,
};

const PATTERN_COILS = codesOf('frequency', 2, [
  [130, 200],
  [122, 400],
  [114, 600],
  [103, Infinity],
]);

const coilPattern: System = {
  name: 'ats-coil-pattern',
  title: 'ATS, pattern from a coil',
  layout: 'coil',
  fields: { frequency: 'kHz' },
  codes: PATTERN_COILS,
  transmission: {
    spots: [600, 200].map((beforeM) => ({
      beforeM,
      // The coil of a clear signal must not lift the pattern of the next.
      word: ({ isAtStop }, { stopM }) =>
        isAtStop || stopM > 601 ? codeFor(PATTERN_COILS, isAtStop ? beforeM : Infinity) : undefined,
    })),
  },
  supervision: () => new CoilPattern(PATTERN_COILS),
  rules: (situation) => new SpeedRules(situation, coils(PATTERN_COILS, situation), NO_COIL),
  patterns: 'checked',
  isLineside: true,
};

const modulation: System = {
  name: 'ats-modulation',
  title: 'ATS, modulated track circuit',
  ...coded(
    'tone',
    'Hz',
    codesOf('tone', 2, [
      [20, 0],
      [35, 25],
      [50, 45],
      [80, 70],
      [135, 110],
    ]),
  ),
  isLineside: true,
};

const interruption: System = {
  name: 'ats-interruption',
  title: 'ATS, interrupted track circuit',
  ...coded(
    'gap',
    'ms',
    codesOf('gap', 50, [
      [1500, 0],
      [1100, 15],
      [800, 45],
      [500, 75],
      [200, 110],
    ]),
  ),
  isLineside: true,
};

const steppedAtc: System = {
  name: 'stepped-atc',
  title: 'Stepped ATC',
  ...coded(
    'tone',
    'Hz',
    codesOf('tone', 1, [
      [36, 0],
      [29, 25],
      [22, 45],
      [15, 65],
      [10, 90],
    ]),
    Infinity,
  ),
};

const atsP: System = {
  name: 'ats-p',
  title: 'ATS-P',
  layout: 'ats-p',
  fields: { ...AUTHORITY, fall: '‰' },
  transmission: transponders(trackDataWord({ restrictions: 1, stepM: 4, reachM: 4000 }, 3)),
  ...authority(160, true),
  isLineside: true,
  announces: true,
};

const TVM_KMH = [0, 30, 45, 60, 80, 100, 120, 140, 160, 170, 200, 220, 230, 240, 250, 260, 270, 300];

const tvm300: System = {
  name: 'tvm-300',
  title: 'TVM-300',
  ...coded(
    'tone',
    'Hz',
    codesOf(
      'tone',
      0.3,
      TVM_KMH.map((kmh, index) => [(290 - 11 * index) / 10, kmh]),
    ),
    5,
  ),
};

const tvm430: System = {
  name: 'tvm-430',
  title: 'TVM-430',
  layout: 'tvm-430',
  fields: { block: undefined, entry: 'km/h', exit: 'km/h', length: 'm' },
  transmission: { word: blockWord, channels: 2 },
  supervision: () => new BlockPattern(),
  rules: (situation) => new PatternRules(situation, blocks(situation)),
  patterns: 'followed',
};

const loop = (layout: string, topKmh: number, channels: number): Parts => ({
  layout,
  fields: { ...AUTHORITY, train: undefined, deceleration: 'm/s2' },
  transmission: { word: loopWord, channels },
  ...authority(topKmh),
  votes: true,
  family: 'atp-loop',
});

const lzb80: System = { name: 'lzb-80', title: 'LZB-80', ...loop('lzb-80', 250, 2) };

const cat: System = { name: 'cat', title: 'CAT', ...loop('cat', 270, 3) };

/** The second carrier only ever raises the speed, so its loss is on the safe side. */
const BACC_CODES = [
  [75, 0, 0],
  [120, 0, 30],
  [120, 75, 60],
  [120, 180, 100],
  [180, 0, 115],
  [180, 75, 150],
  [270, 0, 180],
  [270, 75, 230],
  [270, 120, 255],
] as const;

const bacc: System = {
  name: 'bacc',
  title: 'BACC',
  ...coded('bacc', undefined, {
    tolerance: 5,
    codes: BACC_CODES.map(([low, high, kmh]) => [{ 'rate-50': low, 'rate-178': high }, kmh]),
  }),
};

const ETCS = {
  family: 'atp-etcs',
  layout: 'etcs',
  fields: { ...AUTHORITY, ...restriction('second'), fall: '‰' },
};
const etcsWord = trackDataWord({ restrictions: 2 }, 1);

const etcs1: System = {
  name: 'etcs-1',
  title: 'ETCS manner, level 1',
  ...ETCS,
  transmission: transponders(etcsWord),
  ...authority(300, true),
  isLineside: true,
};

const etcs2: System = {
  name: 'etcs-2',
  title: 'ETCS manner, level 2',
  ...ETCS,
  transmission: { word: etcsWord },
  ...authority(300),
};

export const systems = [
  aws,
  atsS,
  twoCoil,
  coilPattern,
  modulation,
  interruption,
  atsP,
  steppedAtc,
  tvm300,
  tvm430,
  lzb80,
  cat,
  bacc,
  etcs1,
  etcs2,
];
