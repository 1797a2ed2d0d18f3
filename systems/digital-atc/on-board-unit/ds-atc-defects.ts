// The seeded defects of DS-ATC.
import type { Defect, Emulation } from 'safeside';
import { codeOf, nameOf, type Fix, type Message } from '../layouts.js';
import { Boards, type Refusal, type Selection } from '../on-board/boards.js';
import { Locator } from '../on-board/locator.js';
import { SpeedProfile } from '../on-board/profile.js';
import type { CircuitRecord, Database } from '../patterns/database.js';
import { withPart } from './defective.js';
import { OnBoardUnit } from './reference.js';

const seeing = (isSeen: (one: Selection, all: Selection[]) => boolean): Emulation =>
  withPart({
    Boards: class extends Boards {
      protected override all(): Selection[] {
        return super.all().filter((one, _, all) => isSeen(one, all));
      }
    },
  });

/** Forgets the train's position as it makes those switches for which this holds. */
const losingPosition = (isLost: (switches: number) => boolean): Emulation =>
  withPart({
    Locator: class extends Locator {
      private switches = 0;

      override hearMessage(message: Message, runM: number): boolean {
        const before = this.selection?.zone;
        const isAccepted = super.hearMessage(message, runM);
        if (before && before !== this.selection!.zone && isLost(++this.switches)) this.isLocated = false;
        return isAccepted;
      }
    },
  });

const anyVersion = withPart({
  Boards: class extends Boards {
    protected override fits(): boolean {
      return true;
    }
  },
});

export const dsAtcDefects: Record<string, Defect> = {
  'one-board': {
    requirement: 'DSATC-01',
    description: 'The second board is never read.',
    device: seeing(({ slot }) => slot < 2),
  },
  'one-side': {
    requirement: 'DSATC-01',
    description: "The second board's new side is never read.",
    device: seeing(({ slot }) => slot < 3),
  },
  'home-at-start-up': {
    requirement: 'DSATC-02',
    description: "It starts from the home company's database, wherever it is.",
    device: withPart({
      Locator: class extends Locator {
        override hearMessage(message: Message, runM: number): boolean {
          return super.hearMessage(
            this.selection ? message : { ...message, company: 0, 'stop-company': 0 },
            runM,
          );
        }
      },
    }),
  },
  'always-old-side': {
    requirement: 'DSATC-03',
    description: 'It takes the old side for any version.',
    device: anyVersion,
  },
  'any-company-transponder': {
    requirement: 'DSATC-04',
    description: "A transponder's company ID is ignored.",
    device: withPart({
      Locator: class extends Locator {
        override hearFix(fix: Fix, runM: number): void {
          super.hearFix({ ...fix, company: this.selection?.database.company ?? 0 }, runM);
        }
      },
    }),
  },
  'ignores-stop-unit': {
    requirement: 'DSATC-05',
    description: 'It takes the first circuit ahead with the right number, in any logic unit.',
    device: withPart({
      Locator: class extends Locator {
        protected override pathTo(
          message: Message,
          from: CircuitRecord,
          selection: Selection,
        ): CircuitRecord[] | undefined {
          return this.search(
            from,
            selection,
            (name) => Number(name.slice(-2)) === message['stop-circuit'],
            Infinity,
          );
        }
      },
    }),
  },
  'restarts-on-switch': {
    requirement: 'DSATC-06',
    description: 'A switch loses the position.',
    device: losingPosition(() => true),
  },
  'blind-beyond-boundary': {
    requirement: 'DSATC-07',
    description: 'It has no pattern for a stopping point in the next zone.',
    device: withPart({
      SpeedProfile: class extends SpeedProfile {
        constructor(path: readonly CircuitRecord[]) {
          super(path);
          if (path[0]!.zone !== path.at(-1)!.zone) this.targets.at(-1)!.pattern = undefined;
        }
      },
    }),
  },
  'switches-anywhere': {
    requirement: 'DSATC-08',
    description: "Another company's ID switches the database on any circuit.",
    device: withPart({
      Locator: class extends Locator {
        protected override hearStray({ company, unit, circuit, version }: Message): boolean {
          const found = this.boards.select(company, nameOf(company, codeOf(unit, circuit)), version);
          if (typeof found === 'object') this.selection = found;
          return typeof found === 'object';
        }
      },
    }),
  },
  'no-company-check': {
    requirement: 'DSATC-09',
    description: 'Beyond a boundary, the old company ID counts as valid.',
    device: withPart({
      Locator: class extends Locator {
        protected override hearStray(): boolean {
          return true;
        }
      },
    }),
  },
  'switch-counter-overflows': {
    requirement: 'DSATC-10',
    description: 'The 32nd switch loses the position.',
    device: losingPosition((switches) => switches === 32),
  },
  'update-drops-other-zones': {
    requirement: 'DSATC-11',
    description: 'Once a board has a new side, only its updated zones are read.',
    device: seeing(({ slot, zone }, all) => {
      const other = all.find((one) => one.slot === (slot ^ 1) && one.zone.name === zone.name);
      return other?.zone.version !== zone.version;
    }),
  },
  'takes-any-version': {
    requirement: 'DSATC-12',
    description: 'With the version on neither side, it runs on the old one.',
    device: withPart({
      Boards: class extends Boards {
        override select(company: number, circuit: string, version: number): Selection | Refusal | undefined {
          const found = super.select(company, circuit, version);
          return found === 'version'
            ? this.all().find(({ zone, circuits }) => circuits.get(circuit)?.zone === zone.name)
            : found;
        }
      },
    }),
  },
  'skips-checksum': {
    requirement: 'DSATC-12',
    description: "A database's checksum is not checked.",
    device: class extends OnBoardUnit {
      protected override read(text: string): Database {
        return JSON.parse(text) as Database;
      }
    },
  },
};
