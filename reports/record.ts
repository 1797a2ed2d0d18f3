// A run's record: who ran it, when, and with what.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../rig/core/input-error.js';
import { RUN_FILES } from './files.js';

export interface Instrument {
  name: string;
  description?: string;
  serial?: string;
  certificate?: string;
  /** Days, as year-month-day. */
  calibrated?: string;
  due?: string;
}

/** What was asked for, so that an interrupted run can be taken up again. */
export interface Request {
  features?: string[];
  suite?: string[];
  tags?: string[];
  profile?: string;
  requirements?: string[];
  idColumn?: string;
  textColumn?: string;
  requireCoverage?: boolean;
  shard?: string;
  seed?: number;
}

/** Who ran it, when, where and with what. It is kept out of the journal, so that one seed gives one journal. */
export interface RunRecord {
  format: 1;
  id?: string;
  /** ISO 8601, in UTC. A run that was killed has no end. */
  started?: string;
  ended?: string;
  operator?: string;
  /** Whether the operator was there to answer prompts. */
  isAttended?: boolean;
  host?: string;
  platform?: string;
  node?: string;
  /** The profile's description. */
  bench?: string;
  /** Laboratory, location, customer and reference. */
  particulars?: Record<string, string>;
  instruments?: Instrument[];
  /** The copies of the files that the run read. */
  inputs?: { file: string; sha256: string; isProfile?: boolean }[];
  request?: Request;
  /** Of a merged run, in the order of its journal. */
  parts?: RunRecord[];
}

const text = z.string().optional();
const texts = z.array(z.string()).optional();
const time = z.iso.datetime().optional();

const schema: z.ZodType<RunRecord> = z.looseObject({
  format: z.literal(1),
  ...{
    id: text,
    started: time,
    ended: time,
    operator: text,
    host: text,
    platform: text,
    node: text,
    bench: text,
  },
  particulars: z.record(z.string(), z.string()).optional(),
  instruments: z
    .array(
      z.object({
        name: z.string(),
        description: text,
        serial: text,
        certificate: text,
        calibrated: text,
        due: text,
      }),
    )
    .optional(),
  inputs: z.array(z.looseObject({ file: z.string(), sha256: z.string() })).optional(),
  request: z
    .looseObject({ features: texts, suite: texts, tags: texts, profile: text, requirements: texts })
    .optional(),
  parts: z.lazy(() => z.array(schema)).optional(),
});

/** A journal alone can still be reported, without these particulars. */
export function readRecord(folder: string): RunRecord {
  const file = join(folder, RUN_FILES.record);
  if (!existsSync(file)) return { format: 1 };
  try {
    return schema.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch (error) {
    const [issue] = error instanceof z.ZodError ? error.issues : [];
    const cause = issue ? `${issue.path.join('.')}: ${issue.message}` : messageOf(error);
    throw new InputError(`the record is damaged: ${cause}.`, { file });
  }
}

/** The sittings at the bench: a merged run's parts, or else the run itself. */
export const sittingsOf = (record: RunRecord): RunRecord[] => record.parts ?? [record];

/** Why an instrument's calibration did not hold throughout a run, if it did not. */
export function calibrationFlaw(
  { calibrated, due }: Instrument,
  { started, ended = started }: RunRecord,
): string | undefined {
  if (!due) return 'has no day on which its calibration is due';
  if (!started) return 'cannot be shown in calibration, since the run has no date';
  if (due < ended!.slice(0, 10)) return `was out of calibration, which expired on ${due}`;
  return calibrated && calibrated > started.slice(0, 10)
    ? `has a calibration date, ${calibrated}, that is after the run`
    : undefined;
}

export function calibrationNotices(record: RunRecord): string[] {
  const notices = sittingsOf(record).flatMap((sitting) =>
    (sitting.instruments ?? []).flatMap((instrument) => {
      const flaw = calibrationFlaw(instrument, sitting);
      return flaw ? `The instrument "${instrument.name}" ${flaw}.` : [];
    }),
  );
  return [...new Set(notices)];
}
