// Makes a protection unit with one part changed.
import type { Emulation, Values } from 'safeside';
import type { Word } from '../layouts.js';
import type { Moment, Ruling, Supervision } from '../on-board/supervision.js';
import { Supervisor, type Status } from '../on-board/supervisor.js';
import type { System } from '../protection.js';
import { unitOf } from './reference.js';

export type Make = (system: System) => Emulation;
export type Seed = [requirement: string, description: string, make: Make];

export const supervisedBy =
  (supervision: (system: System) => Supervision): Make =>
  (system) =>
    unitOf({ ...system, supervision: () => supervision(system) });

/** The system's own supervision, with some of its figures or methods replaced. */
export const replacing = (parts: object): Make =>
  supervisedBy((system) => {
    const supervision = system.supervision();
    const stray = Object.keys(parts).find((name) => !(name in supervision));
    if (stray) throw new Error(`The supervision of ${system.title} has no "${stray}"`);
    return Object.assign(supervision, parts);
  });

/** The same, behind a part that changes what it hears, knows or rules. */
export const through = (part: {
  word?: (word: Word) => Word;
  isKnown?: true;
  moment?: (moment: Moment) => Partial<Moment>;
  ruling?: (ruling: Ruling, moment: Moment) => Ruling;
}): Make =>
  supervisedBy((system) => {
    const sound = system.supervision();
    const seen = (moment: Moment): Moment => ({ ...moment, ...part.moment?.(moment) });
    return {
      hear: (word, moment) =>
        sound.hear({ ...word, ...part.word?.(word) }, seen(moment)) || part.isKnown === true,
      supervise(moment) {
        const ruling = sound.supervise(seen(moment));
        return { ...ruling, ...part.ruling?.(ruling, moment) };
      },
    };
  });

export const withChannel =
  (Channel: typeof Supervisor): Make =>
  (system) =>
    class extends unitOf(system) {
      protected override newChannel(): Supervisor {
        return new Channel(system, this.lossMs);
      }
    };

export const withVoter =
  (vote: (results: (Status | undefined)[], sound: Values) => Partial<Status> | undefined): Make =>
  (system) =>
    class extends unitOf(system) {
      protected override vote(results: (Status | undefined)[]): Values {
        const sound = super.vote(results);
        return { ...sound, ...vote(results, sound) };
      }
    };

/** A unit whose status is changed on its way out. */
export const showing = (change: (status: Status, nowMs: number) => Partial<Status> | false): Make =>
  withChannel(
    class extends Supervisor {
      override supervise(nowMs: number): Status {
        const status = super.supervise(nowMs);
        return { ...status, ...change(status, nowMs) };
      }
    },
  );
