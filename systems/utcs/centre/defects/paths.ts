// The seeded defects of the centre's paths and calls.
import { type Defect } from 'safeside';
import { type Contents } from '../../datagrams.js';
import type { Part } from '../../route.js';
import { Centre } from '../centre.js';
import { Claims } from '../claims.js';
import { Field } from '../field.js';
import { PathSearch } from '../path-search.js';
import { CentreUnit } from '../reference.js';
import { TrackedTrain } from '../tracked-train.js';
import { commanding, remembering, withCentre, withClaims, withLead, withPart } from './variants.js';

export const pathDefects: Record<string, Defect> = {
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
};
