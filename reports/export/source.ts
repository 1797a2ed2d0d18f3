// Reads the part of a journal that an export wants.
import { join } from 'node:path';
import { toMicrosecond } from '../../rig/core/time/clock.js';
import { InputError, unknown } from '../../rig/core/input-error.js';
import type { JournalEvent, RunEvent } from '../../rig/core/journal/journal.js';
import { readJournal } from '../../rig/core/journal/journal-file.js';
import { RUN_FILES } from '../files.js';
import { readRecord } from '../record.js';

export interface Selection {
  link?: string[];
  signal?: string[];
  /** Its place in the run's list, from 1. */
  scenario?: number;
}

/** Where an event lies: in which scenario, and in which part of a merged run. */
export interface Setting {
  scenario: number | undefined;
  /** The length of the parts before this one. */
  offsetMs: number;
  /** When this part's `t` was 0, since 1970. */
  epochMs: number | undefined;
}

/** With the parts laid end to end. */
export const elapsedMs = ({ offsetMs }: Setting, timeMs: number): number => toMicrosecond(offsetMs + timeMs);

function epochOf(started: string | undefined): number | undefined {
  const epochMs = Date.parse(started ?? '');
  return epochMs >= 0 ? epochMs : undefined;
}

/** A run's journal, and the part of it that is wanted. */
export class Source {
  readonly run: RunEvent;
  /** What the user should know about the export. */
  readonly notes = new Set<string>();
  private readonly file: string;

  constructor(
    private readonly folder: string,
    readonly selection: Selection,
  ) {
    this.file = join(folder, RUN_FILES.journal);
    const [first] = readJournal(this.file);
    this.run = first as RunEvent;
    const { link = [], scenario } = selection;
    const links = this.run.links.map(({ name }) => name);
    for (const name of link) if (!links.includes(name)) throw this.error(unknown('link', name, links));
    const count = this.run.scenarios.length;
    if (scenario !== undefined && (scenario < 1 || scenario > count))
      throw this.error(`there is no scenario ${scenario}. The run has ${count}, and they count from 1.`);
  }

  error(message: string): InputError {
    return new InputError(message, { file: this.file });
  }

  nothing(what: string): InputError {
    const { link, signal, scenario } = this.selection;
    const names = (link ?? signal)?.map((name) => `"${name}"`).join(' or ');
    const where = scenario === undefined ? 'the run' : `scenario ${scenario}`;
    return this.error(`there is nothing to export: ${where} has no ${what}${names ? ` of ${names}` : ''}.`);
  }

  /** In microseconds since 1970. */
  absoluteUs({ epochMs, offsetMs }: Setting, timeMs: number): number {
    if (epochMs === undefined)
      this.notes.add(
        `${join(this.folder, RUN_FILES.record)}: there is no start time, so times count from 1970.`,
      );
    return Math.round(1000 * (epochMs ?? offsetMs)) + Math.round(1000 * timeMs);
  }

  /** One pass over the journal, or over what it has of the chosen scenario. */
  *events(only: number | 'all' = this.selection.scenario ?? 'all'): Generator<[JournalEvent, Setting]> {
    let setting: Setting = {
      scenario: undefined,
      offsetMs: 0,
      epochMs: epochOf(readRecord(this.folder).started),
    };
    let endMs = 0;
    for (const event of readJournal(this.file)) {
      if (event.type === 'part') {
        const epochMs = epochOf(event.started) ?? (setting.epochMs && setting.epochMs + endMs);
        setting = { scenario: undefined, offsetMs: setting.offsetMs + endMs, epochMs };
        endMs = 0;
      }
      endMs = Math.max(endMs, event.t);
      if (event.type === 'scenario') setting = { ...setting, scenario: event.scenario + 1 };
      if (only === 'all' || only === setting.scenario) yield [event, setting];
      if (event.type === 'scenario-end') setting = { ...setting, scenario: undefined };
    }
  }
}
