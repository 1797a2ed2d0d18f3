// The seeded defects of the centre.
import { after, type Defect, type Emulation, type Timers } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { Correspondent } from '../correspondent.js';
import { codecOf, type Contents, type Datagram, type NetworkName, type Stamped } from '../datagrams.js';
import type { Part } from '../route.js';
import { Centre, PARTS } from './centre.js';
import { Claims } from './claims.js';
import { Field } from './field.js';
import { PathSearch } from './path-search.js';
import { CentreUnit } from './reference.js';
import { TrackedTrain } from './tracked-train.js';

type Command = Contents['command'];

const withPart = (part: Partial<typeof PARTS>): Emulation =>
  class extends CentreUnit {
    protected override readonly parts = { ...PARTS, ...part };
  };

const withCentre = (Own: typeof Centre): Emulation =>
  class extends CentreUnit {
    protected override readonly Centre = Own;
  };

const withClaims = (Own: typeof Claims): Emulation =>
  withPart({
    PathSearch: class extends PathSearch {
      protected override readonly claims = new Own(this.site);
    },
  });

const commanding = (change: (command: Command) => Partial<Command>): Emulation =>
  withCentre(
    class extends Centre {
      protected override commandFor(train: TrackedTrain, limitM: number): Command {
        const command = super.commandFor(train, limitM);
        return { ...command, ...change(command) };
      }
    },
  );

const withLead = (leadS: number): Emulation =>
  withPart({
    PathSearch: class extends PathSearch {
      protected override readonly leadS = leadS;
    },
  });

/** The last report of this sort never lapses. */
const remembering = (sort: keyof Contents): Emulation =>
  withPart({
    Field: class extends Field {
      private last: unknown;
      override fresh<Name extends keyof Contents>(name: Name, id: number): Contents[Name] | undefined {
        const report = super.fresh(name, id);
        return name === sort ? ((this.last = report ?? this.last) as Contents[Name] | undefined) : report;
      }
    },
  });

export const defects: Record<string, Defect> = {
  'two-trains': {
    requirement: 'UTCS-01',
    description: 'Only two trains get a path.',
    device: withPart({
      PathSearch: class extends PathSearch {
        override find(train: TrackedTrain, others: readonly TrackedTrain[], mayExtend: boolean): number {
          return super.find(train, others, mayExtend && others.filter(({ id }) => id < train.id).length < 2);
        }
      },
    }),
  },
  'short-sighted': {
    requirement: 'UTCS-01',
    description: 'A path reaches 300 m ahead, whatever the speed.',
    device: withPart({
      TrackedTrain: class extends TrackedTrain {
        override schedule(schedule: Contents['schedule']): boolean {
          return super.schedule({ ...schedule, top: 20 });
        }
      },
    }),
  },
  'thin-margin': {
    requirement: 'UTCS-02',
    description: 'The safety margin is a metre short.',
    device: class extends CentreUnit {
      protected override get marginM(): number {
        return super.marginM - 1;
      }
    },
  },
  'short-trains': {
    requirement: 'UTCS-02',
    description: 'It takes every train for 100 m long, at most.',
    device: withPart({
      TrackedTrain: class extends TrackedTrain {
        override schedule(schedule: Contents['schedule']): boolean {
          return super.schedule({ ...schedule, length: Math.min(schedule.length, 100_000) });
        }
      },
    }),
  },
  'trusts-the-call': {
    requirement: 'UTCS-03',
    description: 'Points count as in position once their terminal has the call.',
    device: withPart({
      Field: class extends Field {
        override isDetected(points: number, lie: number): boolean {
          return this.fresh('points-status', points)?.called === lie;
        }
      },
    }),
  },
  'trailing-unchecked': {
    requirement: 'UTCS-03',
    description: 'Trailing points need no detection.',
    device: withPart({
      PathSearch: class extends PathSearch {
        protected override passesPoints(
          train: TrackedTrain,
          part: Part<number>,
          others: readonly TrackedTrain[],
        ): boolean {
          return super.passesPoints(train, part, others) || this.site.ways[part.way]!.trails !== 0;
        }
      },
    }),
  },
  'long-memory': {
    requirement: 'UTCS-03',
    description: "A silent terminal's last report counts for 6 s.",
    device: withPart({
      Field: class extends Field {
        protected override readonly silenceMs = 6000;
      },
    }),
  },
  'either-lie': {
    requirement: 'UTCS-03',
    description: 'Points that have the call may be detected either way.',
    device: withPart({
      Field: class extends Field {
        override isDetected(points: number, lie: number): boolean {
          const status = this.fresh('points-status', points);
          return status?.called === lie && status.detected !== 0;
        }
      },
    }),
  },
  'detection-alone': {
    requirement: 'UTCS-03',
    description: 'Points that are detected need not have had the call.',
    device: withPart({
      Field: class extends Field {
        override isDetected(points: number, lie: number): boolean {
          return this.fresh('points-status', points)?.detected === lie;
        }
      },
    }),
  },
  'calls-normal': {
    requirement: 'UTCS-04',
    description: 'Trailing points are always called normal.',
    device: withPart({
      PathSearch: class extends PathSearch {
        protected override lieFor(part: Part<number>): number {
          return this.site.ways[part.way]!.trails ? 1 : super.lieFor(part);
        }
      },
    }),
  },
  'never-opens': {
    requirement: 'UTCS-10',
    description: 'A crossing stays called for a train that has passed.',
    device: withCentre(
      class extends Centre {
        protected override hasCleared(): boolean {
          return false;
        }
      },
    ),
  },
  'no-claims': {
    requirement: 'UTCS-05',
    description: 'Trains that cross or meet are let past their holding points.',
    device: withClaims(
      class extends Claims {
        protected override hinders(): boolean {
          return false;
        }
      },
    ),
  },
  'moves-held-points': {
    requirement: 'UTCS-05',
    description: 'Points are called as soon as a route needs them.',
    device: withPart({
      PathSearch: class extends PathSearch {
        override find(train: TrackedTrain, others: readonly TrackedTrain[], mayExtend: boolean): number {
          for (const part of train.route!.between(train.frontM, train.frontM + 300)) {
            const { points } = this.site.ways[part.way]!;
            if (points && part.next !== undefined) this.field.calls.set(points, this.lieFor(part));
          }
          return super.find(train, others, mayExtend);
        }
      },
    }),
  },
  'frees-the-cut': {
    requirement: 'UTCS-05',
    description: 'Track that is cut from a path is free for other trains.',
    device: withPart({
      PathSearch: class extends PathSearch {
        override find(train: TrackedTrain, others: readonly TrackedTrain[], mayExtend: boolean): number {
          const limitM = super.find(train, others, mayExtend);
          if (limitM < train.reservedM) train.claimedM = train.reservedM = Math.max(limitM, train.furthestM);
          return limitM;
        }
      },
    }),
  },
  'any-train': {
    requirement: 'UTCS-06',
    description: 'A crossing that is closed for any train will do.',
    device: withPart({
      Field: class extends Field {
        override allows(crossing: number): boolean {
          return this.fresh('crossing-status', crossing)?.allows === 1;
        }
      },
    }),
  },
  'opens-under-train': {
    requirement: 'UTCS-06',
    description: 'A crossing is released when the front has passed.',
    device: withCentre(
      class extends Centre {
        protected override hasCleared({ frontM }: TrackedTrain, crossingM: number): boolean {
          return frontM > crossingM;
        }
      },
    ),
  },
  'no-withdrawal': {
    requirement: 'UTCS-06',
    description: 'A path that has been given is never cut back.',
    device: withPart({
      PathSearch: class extends PathSearch {
        override find(train: TrackedTrain, others: readonly TrackedTrain[], mayExtend: boolean): number {
          return Math.max(super.find(train, others, mayExtend), train.reservedM);
        }
      },
    }),
  },
  'only-ahead': {
    requirement: 'UTCS-06',
    description: 'After a restart, a crossing under a train is not called.',
    device: withPart({
      PathSearch: class extends PathSearch {
        protected override passesCrossing(train: TrackedTrain, part: Part<number>, wantedM: number): boolean {
          return part.endM < train.frontM || super.passesCrossing(train, part, wantedM);
        }
      },
    }),
  },
  'one-restriction': {
    requirement: 'UTCS-07',
    description: 'A command has only its first restriction.',
    device: commanding(({ restrictions }) => ({ restrictions: restrictions.slice(0, 1) })),
  },
  'level-line': {
    requirement: 'UTCS-07',
    description: 'A command never has a fall.',
    device: commanding(() => ({ fall: 0 })),
  },
  'ignores-occupancy': {
    requirement: 'UTCS-08',
    description: 'With track circuits, only known trains end a path.',
    device: withPart({
      PathSearch: class extends PathSearch {
        protected override firstOccupied(): number {
          return Infinity;
        }
      },
    }),
  },
  'loses-the-train': {
    requirement: 'UTCS-08',
    description: 'With track circuits, a train stays where it was first seen.',
    device: withPart({
      TrackedTrain: class extends TrackedTrain {
        override follow(): void {}
      },
    }),
  },
  'stale-occupancy': {
    requirement: 'UTCS-08',
    description: 'The last report of the track circuits counts for ever.',
    device: remembering('occupancy'),
  },
  'takes-their-word': {
    requirement: 'UTCS-08',
    description: 'It locates a train in a block that shows clear.',
    device: withPart({
      TrackedTrain: class extends TrackedTrain {
        override standsAt(frontM: number): void {
          super.standsAt(frontM, () => false);
        }
      },
    }),
  },
  'lost-shunt': {
    requirement: 'UTCS-08',
    description: 'A train gives up a block that shows clear, though it is seen nowhere else.',
    device: withPart({
      TrackedTrain: class extends TrackedTrain {
        override follow(isClear: (block: number) => boolean): void {
          super.follow(isClear);
          const [rear, ...rest] = this.partsTo(this.reservedM);
          const next = rest.find(({ way }) => this.blockOf(way) !== this.blockOf(rear!.way));
          if (next && isClear(this.blockOf(rear!.way))) this.rearM = next.startM;
        }
      },
    }),
  },
  'fixed-blocks': {
    requirement: 'UTCS-09',
    description: 'With radio too, a train holds the whole block of its rear.',
    device: withPart({
      TrackedTrain: class extends TrackedTrain {
        override hearPosition(position: Contents['position']): void {
          super.hearPosition(position);
          if (!this.isLocated) return;
          const [rear] = this.partsTo(Infinity);
          const first = rear && this.route!.ways.find((way) => this.blockOf(way) === this.blockOf(rear.way))!;
          if (first !== undefined) this.rearM = this.route!.startOf(first)!;
        }
      },
    }),
  },
  'early-call': {
    requirement: 'UTCS-10',
    description: 'Crossings are called 30 s ahead.',
    device: withLead(30),
  },
  'late-call': {
    requirement: 'UTCS-10',
    description: 'They are called 3 s ahead, so that trains are braked.',
    device: withLead(3),
  },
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
        private readonly clock: Timers;
        constructor(timers: Timers, send: (bytes: Buffer) => void) {
          super(timers, send);
          this.clock = timers;
        }
        protected override isFresh(datagram: Stamped): boolean {
          return datagram.echo > this.clock.now() || super.isFresh(datagram);
        }
      },
    }),
  },
  'stale-roster': {
    requirement: 'UTCS-13',
    description: 'The last roster counts for ever.',
    device: remembering('roster'),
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
