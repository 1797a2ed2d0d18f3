// The seeded defects that show only for a moment, in one state, or after a long time.
import type { Word } from '../layouts.js';
import { CoilTimer } from '../on-board/coil-timer.js';
import { Supervisor } from '../on-board/supervisor.js';
import { showing, supervisedBy, through, withChannel, type Seed } from './defective.js';

export const LASTING: Record<string, Record<string, Seed>> = {
  aws: {
    'warning-times-out': [
      'ATP-01',
      'Its alarm ends by itself after 65.5 s.',
      supervisedBy((system) => {
        const sound = system.supervision();
        let heardMs = Infinity;
        return {
          hear: (word, moment) => ((heardMs = moment.nowMs), sound.hear(word, moment)),
          supervise: (moment) => (moment.nowMs - heardMs > 2 ** 16 ? {} : sound.supervise(moment)),
        };
      }),
    ],
  },
  'ats-two-coil': {
    'second-as-first': [
      'ATP-04',
      'It takes a second coil for the first of another pair.',
      supervisedBy(
        () =>
          new (class extends CoilTimer {
            override hear(word: Word): boolean {
              return super.hear(word) && super.hear({ ...word, coil: 1 });
            }
          })(),
      ),
    ],
    'reason-flickers': [
      'ATP-04',
      'It shows the reason of a trip, with no brake, for 200 ms in every 5 s.',
      showing(({ emergency }, nowMs) => !emergency && nowMs % 5000 > 4800 && { reason: 'overspeed' }),
    ],
  },
  'ats-p': {
    'permits-in-a-fault': [
      'ATP-08',
      'In a fault it permits 25 km/h.',
      showing(({ reason }) => reason === 'tachometer' && { permitted: 25 }),
    ],
    'word-ends-trip': [
      'ATP-08',
      'At a stand, a word ends a trip.',
      withChannel(
        class extends Supervisor {
          override hearWord(word: Word, nowMs: number): void {
            if (this.isStanding()) this.trip = undefined;
            super.hearWord(word, nowMs);
          }
        },
      ),
    ],
    'short-distance-field': [
      'ATP-08',
      'It reads only 11 bits of the distance.',
      through({ word: ({ distance = 0 }) => ({ distance: distance % 8192 }) }),
    ],
    'notch-beyond-the-train': [
      'ATP-09',
      'It takes every train to have 7 notches.',
      through({ moment: ({ vehicle }) => ({ vehicle: { ...vehicle, notches: 7 } }) }),
    ],
  },
};
