// The seeded defects of the centre's networks, of single lines and of its start.
import { after, type Defect, type Timers } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { Correspondent } from '../../correspondent.js';
import { codecOf, type Contents, type Datagram, type NetworkName, type Stamped } from '../../datagrams.js';
import { Centre } from '../centre.js';
import { Claims } from '../claims.js';
import { PathSearch } from '../path-search.js';
import { CentreUnit } from '../reference.js';
import { TrackedTrain } from '../tracked-train.js';
import { remembering, withCentre, withClaims, withPart } from './variants.js';

export const networkDefects: Record<string, Defect> = {
  'slow-port': {
    requirement: 'UTCS-11',
    description: 'Network B has a delay of 12 ms.',
    device: class extends CentreUnit {
      protected override sendOn(network: NetworkName, bytes: Buffer): void {
        after(this.timers, network === 'b' ? 12 : 0, () => super.sendOn(network, bytes));
      }
    },
  },
  'deaf-on-b': {
    requirement: 'UTCS-11',
    description: 'On network B it only answers probes.',
    device: class extends CentreUnit {
      protected override receive(network: NetworkName, datagram: Datagram): void {
        if (network === 'a' || datagram.name === 'probe') super.receive(network, datagram);
      }
    },
  },
  'slow-cycle': {
    requirement: 'UTCS-11',
    description: 'What has not changed is sent every 1.4 s.',
    device: withPart({
      Correspondent: class extends Correspondent {
        override say<Name extends keyof Contents>(name: Name, id: number, content: Contents[Name]): void {
          super.say(name, id, content, 1400);
        }
      },
    }),
  },
  'no-direction': {
    requirement: 'UTCS-12',
    description: 'It does not look for trains that must come the other way.',
    device: withClaims(
      class extends Claims {
        protected override opposedBy(): Set<number> {
          return new Set();
        }
        protected override hinders(): boolean {
          return false;
        }
      },
    ),
  },
  'waits-in-the-way': {
    requirement: 'UTCS-12',
    description: 'A train may wait at a holding point that another must pass the other way.',
    device: withClaims(
      class extends Claims {
        protected override opposedBy(): Set<number> {
          return new Set();
        }
      },
    ),
  },
  'part-paths': {
    requirement: 'UTCS-12',
    description: 'A path by cellphone may end anywhere.',
    device: withPart({
      PathSearch: class extends PathSearch {
        protected override lastHoldingPoint(_: TrackedTrain, limitM: number): number {
          return limitM;
        }
      },
    }),
  },
  'forgets-the-silent': {
    requirement: 'UTCS-13',
    description: 'The path of a train that is silent for 4 min is given up.',
    device: withCentre(
      class extends Centre {
        private readonly heardMs = new Map<number, number>();
        override hear(datagram: Stamped): void {
          if (datagram.name === 'position') this.heardMs.set(datagram.id, this.timers.now());
          super.hear(datagram);
        }
        protected override get located(): TrackedTrain[] {
          return super.located.filter(
            ({ id }) => this.timers.now() - (this.heardMs.get(id) ?? Infinity) < 240_000,
          );
        }
        protected override knowsAll(): boolean {
          return this.field.fresh('roster', 0) !== undefined && super.located.length === this.trains.size;
        }
      },
    ),
  },
  'any-order': {
    requirement: 'UTCS-13',
    description: 'It takes a datagram that has come before.',
    device: withPart({
      Correspondent: class extends Correspondent {
        protected override isLater(): boolean {
          return true;
        }
      },
    }),
  },
  'any-age': {
    requirement: 'UTCS-13',
    description: 'It takes a datagram that is up to 7 s late.',
    device: withPart({
      Correspondent: class extends Correspondent {
        protected override readonly oldestMs = 7000;
      },
    }),
  },
  'no-crc': {
    requirement: 'UTCS-13',
    description: 'It does not check the CRC of a report of points.',
    device: class extends CentreUnit {
      protected override read(bytes: Buffer): Datagram | undefined {
        const codec = codecOf('datagrams', 'points-status');
        const raws: Raws | undefined = codec.decode(bytes)?.raws;
        return super.read(raws ? codec.encode(raws) : bytes);
      }
    },
  },
  'late-positions': {
    requirement: 'UTCS-13',
    description: 'It takes a position of any age.',
    device: withPart({
      Correspondent: class extends Correspondent {
        protected override isFresh(datagram: Stamped): boolean {
          return datagram.name === 'position' || super.isFresh(datagram);
        }
      },
    }),
  },
  'false-echo': {
    requirement: 'UTCS-13',
    description: 'It takes an echo of a stamp that it has not yet sent.',
    device: withPart({
      Correspondent: class extends Correspondent {
        protected override isFresh(datagram: Stamped): boolean {
          return datagram.echo > this.timers.now() || super.isFresh(datagram);
        }
      },
    }),
  },
  'stale-roster': {
    requirement: 'UTCS-13',
    description: 'The last roster counts for ever.',
    device: remembering('roster'),
  },
  'lapses-once': {
    requirement: 'UTCS-13',
    description: 'A second lapse of the roster is not noticed.',
    device: withCentre(
      class extends Centre {
        private lapses = 0;
        private wasFresh = false;
        protected override knowsAll(): boolean {
          const isFresh = this.field.fresh('roster', 0) !== undefined;
          if (this.wasFresh && !isFresh) this.lapses++;
          this.wasFresh = isFresh;
          return this.lapses > 1 ? this.located.length === this.trains.size : super.knowsAll();
        }
      },
    ),
  },
  'frozen-paths': {
    requirement: 'UTCS-13',
    description: 'Without a roster, paths are not even cut back.',
    device: withPart({
      PathSearch: class extends PathSearch {
        override find(train: TrackedTrain, others: readonly TrackedTrain[], mayExtend: boolean): number {
          return mayExtend ? super.find(train, others, true) : train.reservedM;
        }
      },
    }),
  },
  'hasty-start': {
    requirement: 'UTCS-14',
    description: 'It starts as soon as it knows of one train.',
    device: withCentre(
      class extends Centre {
        protected override knowsAll(): boolean {
          return this.located.length > 0;
        }
      },
    ),
  },
  'empty-line': {
    requirement: 'UTCS-14',
    description: 'Until it hears traffic control, it takes the line for empty.',
    device: withCentre(
      class extends Centre {
        protected override knowsAll(): boolean {
          return this.located.length === this.trains.size;
        }
      },
    ),
  },
  'ignores-newcomers': {
    requirement: 'UTCS-14',
    description: 'Once it has started, a train that is not located holds nothing up.',
    device: withCentre(
      class extends Centre {
        protected override knowsAll(): boolean {
          return this.hasStarted ? this.field.fresh('roster', 0) !== undefined : super.knowsAll();
        }
      },
    ),
  },
  'clock-from-zero': {
    requirement: 'UTCS-14',
    description: 'Its stamps begin again at each start.',
    device: withPart({
      Correspondent: class extends Correspondent {
        constructor(timers: Timers, send: (bytes: Buffer) => void) {
          const startMs = timers.now();
          super(Object.assign(Object.create(timers) as Timers, { now: () => timers.now() - startMs }), send);
        }
      },
    }),
  },
  'forgets-paths': {
    requirement: 'UTCS-14',
    description: 'After a restart it does not reserve the paths that trains still hold.',
    device: withPart({
      TrackedTrain: class extends TrackedTrain {
        protected override locate(): void {
          super.locate(this.frontM);
        }
      },
    }),
  },
};
