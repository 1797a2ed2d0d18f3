// The frames and statuses of the ring.
import { layoutsOf, type Raws } from 'safeside/protocols';

export const { layoutFile, codecOf } = layoutsOf(import.meta.url);

export const FRAME_BYTES = 100;
export const BODY_BYTES = 92;
/** How much of a status is not spare. */
export const DETAIL_BYTES = 58;

const TYPES = { beat: 66, command: 67, response: 82, share: 83 };
const TYPE_NAMES = Object.keys(TYPES) as RingFrame['type'][];
const KINDS = ['failed', 'end', 'motor', 'trailer'] as const;
const STATES = ['none', 'valid', 'invalid'] as const;
const READING_FIELDS = Array.from({ length: 7 }, (_, index) => ({
  state: `subsystems[${index}].state`,
  code: `subsystems[${index}].code`,
  data: `subsystems[${index}].data`,
}));

export interface RingFrame {
  type: keyof typeof TYPES;
  to: number;
  from: number;
  serial: number;
  body: Buffer;
  /** Its CRC is wrong. */
  isCorrupt?: boolean;
  /** It is sent in the rest after its try. */
  isLate?: boolean;
}

export interface Reading {
  state: (typeof STATES)[number];
  code: number;
  data: number;
}

export interface Status {
  car: number;
  kind: (typeof KINDS)[number];
  hasFault: boolean;
  /** Whether each board's inputs are valid. */
  boards: boolean[];
  inputs: Buffer;
  subsystems: Reading[];
}

export const INVALID: Reading = { state: 'invalid', code: 0, data: 0 };

export function encodeFrame({ type, to, from, serial, body, isCorrupt }: RingFrame): Buffer {
  const bytes = codecOf('ring').encode({ type: TYPES[type], to, from, serial, body: body.toString('hex') });
  if (isCorrupt) bytes[bytes.length - 1]! ^= 1;
  return bytes;
}

/** Undefined for what is no frame of the ring's. */
export function decodeFrame(bytes: Buffer): RingFrame | undefined {
  const { raws, flaw } = codecOf('ring').decode(bytes) ?? {};
  const type = TYPE_NAMES.find((name) => TYPES[name] === raws?.type);
  if (!raws || !type) return undefined;
  const [to, from, serial] = [raws.to, raws.from, raws.serial] as [number, number, number];
  return {
    type,
    to,
    from,
    serial,
    body: Buffer.from(String(raws.body), 'hex'),
    isCorrupt: flaw !== undefined,
  };
}

export interface Control {
  order: number;
  phase: number;
}

export const encodeControl = (control: Control): Buffer =>
  codecOf('bodies', 'control').encode({ ...control });

export const decodeControl = (body: Buffer): Control =>
  codecOf('bodies', 'control').decode(body)!.raws as unknown as Control;

export function encodeStatus(status: Pick<Status, 'car' | 'kind'> & Partial<Status>): Buffer {
  const { car, kind, hasFault = false, boards = [], inputs, subsystems = [] } = status;
  const raws: Raws = {
    car,
    kind: KINDS.indexOf(kind),
    fault: Number(hasFault),
    boards: boards.reduce((bits, isValid, index) => bits | (Number(isValid) << index), 0),
    inputs: inputs?.toString('hex') ?? '',
  };
  subsystems.forEach(({ state, code, data }, index) => {
    const fields = READING_FIELDS[index]!;
    raws[fields.state] = STATES.indexOf(state);
    raws[fields.code] = code;
    raws[fields.data] = data;
  });
  return codecOf('bodies', 'status').encode(raws);
}

/** A number that has no meaning gives the restrictive one. */
export function decodeStatus(body: Buffer): Status {
  const { raws } = codecOf('bodies', 'status').decode(body)!;
  return {
    car: Number(raws.car),
    kind: KINDS[Number(raws.kind)] ?? 'failed',
    hasFault: raws.fault !== 0,
    boards: [1, 2].map((bit) => (Number(raws.boards) & bit) !== 0),
    inputs: Buffer.from(String(raws.inputs), 'hex'),
    subsystems: READING_FIELDS.map(({ state, code, data }) => ({
      state: STATES[Number(raws[state])] ?? 'invalid',
      code: Number(raws[code]),
      data: Number(raws[data]),
    })),
  };
}

/** The same as its decoded kind says, but quicker. */
export const isFailed = (status: Buffer): boolean => (KINDS[status[1]!] ?? 'failed') === 'failed';

/** As the panel gets a set of cars. */
export const maskOf = (cars: readonly number[]): number =>
  cars.reduce((mask, car) => mask + 2 ** (car - 1), 0);

export const carsOf = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);
