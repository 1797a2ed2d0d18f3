// The layouts and periods of Digital ATC.
import { layoutsOf } from 'safeside/protocols';

export const MESSAGE_MS = 320;
export const DETECTION_MS = 160;

export type Message = Record<
  'unit' | 'circuit' | 'stop-unit' | 'stop-circuit' | 'version' | 'company' | 'stop-company',
  number
>;

/** A transponder's telegram. `to-go` is in metres. */
export type Fix = Record<'unit' | 'circuit' | 'to-go' | 'company', number>;

export const { layoutFile, codecOf } = layoutsOf(import.meta.url);

/** A circuit as people write it: 204 is the fourth of logic unit 2. */
export const codeOf = (unit: number, circuit: number): number => 100 * unit + circuit;

export const partsOf = (code: number): [unit: number, circuit: number] => [
  Math.floor(code / 100),
  code % 100,
];

/** Companies may use the same codes, so all but the home company's have its ID before them. */
export const nameOf = (company: number, code: number): string =>
  company === 0 ? `${code}` : `${company}/${code}`;

export const detectionWord = (unit: number, circuit: number): string =>
  codecOf('detection')
    .encode({ unit: unit % 8, circuit: circuit % 32 })
    .toString('hex')
    .toUpperCase();
