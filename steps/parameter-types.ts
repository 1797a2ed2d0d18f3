// The arguments that steps can have.
import { NUMBER_PATTERN } from '../rig/core/signals/units.js';

export interface ParameterType {
  name: string;
  /** The source of a regular expression without groups. */
  source: string;
  about: string;
  transform?: (text: string) => string;
}

const QUOTED = '"[^"]*"';
// Any word may follow a number, so that a wrong unit gets its own error and not "unknown step".
const AMOUNT = String.raw`${NUMBER_PATTERN}(?: ?[^\s\d".,±+][^\s"±+]*)?`;
const VALUE = String.raw`(?:${QUOTED}|${AMOUNT}|[^\s"]+)`;
const MEASURE = `(?:${QUOTED}|${AMOUNT})`;
const TOLERANCE = String.raw`${MEASURE} ?(?:±|\+/-) ?${MEASURE}`;
const LIMITS = `(?:between ${MEASURE} and ${MEASURE}|at (?:most|least) ${MEASURE}|${TOLERANCE})`;

export const parameterTypes: ParameterType[] = [
  {
    name: 'signal',
    source: QUOTED,
    about: '`"K1.contact"`: a device, a dot and one of its signals.',
    transform: (text) => text.slice(1, -1),
  },
  {
    name: 'value',
    source: VALUE,
    about: '`true`, `on`, `1.5 A`, `0x1F`, a named value such as `clear`, or text in quotation marks.',
  },
  {
    name: 'duration',
    source: MEASURE,
    about: '`500 ms`, `1.5 s`, `2 min`, or a parameter of a device, such as `"P1.throw-time"`.',
  },
  {
    name: 'limits',
    source: LIMITS,
    about: '`between 1 A and 2 A`, `at most 5 A`, `at least 3 s` or `500 ms ± 20 ms`. The ends are included.',
  },
  {
    name: 'condition',
    source: `(?:${LIMITS}|(?:above|below) ${MEASURE}|(?:not )?${VALUE})`,
    about: 'A value, `not` and a value, limits, `above 1 V` or `below 1 V`.',
  },
  {
    name: 'frames',
    source: String.raw`(?:every frame|the next frame|the next \d+ frames|${NUMBER_PATTERN} ?% of the frames)`,
    about: '`every frame`, `the next frame`, `the next 3 frames` or `20 % of the frames`, drawn by the seed.',
  },
  {
    name: 'element',
    source: '(?:block|points|signal|crossing)',
    about: '`block`, `points`, `signal` or `crossing`.',
  },
  { name: 'showing', source: '(?:block|points|signal|crossing|route)', about: 'The same, or `route`.' },
  { name: 'heading', source: '(?:up|down)', about: '`up`, from the start of a track to its end, or `down`.' },
  { name: 'position', source: '(?:normal|reverse)', about: '`normal` or `reverse`.' },
];
