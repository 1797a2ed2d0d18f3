// Ways to put one defective part into a reference unit.
import type { Emulation } from 'safeside';
import type { RingFigures } from '../ring/figures.js';
import { Master } from '../ring/master.js';
import type { Poller } from '../ring/poller.js';
import { Station } from '../ring/station.js';
import { CommunicationBoard } from './communication-board.js';
import type { Recorder } from './memory-card.js';
import { ProcessorBoard } from './processor-board.js';
import { PARTS, type Mpu } from './reference.js';
import { SerialBoard } from './serial-board.js';
import { SubsystemLine } from './subsystem-line.js';

/** Makes either reference unit defective. */
export type Change = (Reference: typeof Mpu) => Emulation;

export type Defects = Record<string, [requirement: string, description: string, change: Change]>;

export const withPart =
  (part: Partial<typeof PARTS>): Change =>
  (Reference) =>
    class extends Reference {
      protected override readonly parts = { ...PARTS, ...part };
    };

export const withRing =
  (change: (figures: RingFigures) => Partial<RingFigures>): Change =>
  (Reference) =>
    class extends Reference {
      protected override figures(cars: number): RingFigures {
        return { ...super.figures(cars), ...change(super.figures(cars)) };
      }
    };

export const withStation = (Own: typeof Station): Change =>
  withPart({
    CommunicationBoard: class extends CommunicationBoard {
      protected override readonly Station = Own;
    },
  });

export const withMaster = (Own: typeof Master): Change =>
  withStation(
    class extends Station {
      protected override readonly Master = Own;
    },
  );

export const withPoller = (Own: typeof Poller): Change =>
  withMaster(
    class extends Master {
      protected override poller = new Own(this.timers, this.figures, (to) => this.control('command', to));
    },
  );

export const withRecorder = (Own: typeof Recorder): Change =>
  withPart({
    ProcessorBoard: class extends ProcessorBoard {
      protected override readonly Recorder = Own;
    },
  });

export const withMisses = (count: number): Change =>
  withPart({
    SerialBoard: class extends SerialBoard {
      protected override readonly Line = class extends SubsystemLine {
        protected override readonly mostMisses: number = count;
      };
    },
  });
