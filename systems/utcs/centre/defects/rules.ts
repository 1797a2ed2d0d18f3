// Seeded defects that only an invariant, or a rule left to act alone, shows.
import { type Defect } from 'safeside';
import { Correspondent, OLDEST_MS } from '../../correspondent.js';
import { type Datagram, type NetworkName, type Stamped } from '../../datagrams.js';
import type { Part } from '../../route.js';
import { Centre } from '../centre.js';
import { Claims } from '../claims.js';
import { Field } from '../field.js';
import { PathSearch } from '../path-search.js';
import { CentreUnit } from '../reference.js';
import type { Site, TrackedTrain } from '../tracked-train.js';
import { commanding, withCentre, withClaims, withPart } from './variants.js';

export const ruleDefects: Record<string, Defect> = {
  unlocked: {
    requirement: 'UTCS-17',
    description: 'Points in the path of another train are not locked.',
    device: withPart({
      PathSearch: class extends PathSearch {
        protected override isLocked(): boolean {
          return false;
        }
      },
    }),
  },
  'no-diamonds': {
    requirement: 'UTCS-17',
    description: 'A diamond hinders no claim.',
    device: withClaims(
      class extends Claims {
        constructor(site: Site) {
          super({ ...site, ways: site.ways.map((way) => ({ ...way, diamond: 0 })) });
        }
      },
    ),
  },
  'calls-at-the-end': {
    requirement: 'UTCS-04',
    description: 'Points at the very end of a route are called.',
    device: withPart({
      PathSearch: class extends PathSearch {
        protected override passesPoints(
          train: TrackedTrain,
          part: Part<number>,
          others: readonly TrackedTrain[],
        ): boolean {
          const { points } = this.site.ways[part.way]!;
          if (points && part.next === undefined) this.field.calls.set(points, this.lieFor(part));
          return super.passesPoints(train, part, others);
        }
      },
    }),
  },
  'slow-limits': {
    requirement: 'UTCS-07',
    description: 'A restriction is never lifted further along the path.',
    device: commanding(({ restrictions }) => ({
      restrictions: restrictions.map(({ from }, index) => ({
        from,
        limit: Math.min(...restrictions.slice(0, index + 1).map(({ limit }) => limit)),
      })),
    })),
  },
  'names-too-long': {
    requirement: 'UTCS-06',
    description: 'A crossing stays called until the rear is 60 m past it.',
    device: withCentre(
      class extends Centre {
        protected override hasCleared(train: TrackedTrain, crossingM: number): boolean {
          return super.hasCleared(train, crossingM + 60);
        }
      },
    ),
  },
  'one-name': {
    requirement: 'UTCS-17',
    description: "A crossing's call names only one train.",
    device: withCentre(
      class extends Centre {
        protected override namedAt(crossing: number): number[] {
          return super.namedAt(crossing).slice(0, 1);
        }
      },
    ),
  },
  'short-memory': {
    requirement: 'UTCS-15',
    description: 'A report counts for 2.5 s.',
    device: withPart({
      Field: class extends Field {
        protected override readonly silenceMs = 2500;
      },
    }),
  },
  'echo-of-old': {
    requirement: 'UTCS-15',
    description: 'It takes a report of a crossing that echoes a stamp from before its start.',
    device: withPart({
      Correspondent: class extends Correspondent {
        protected override isFresh(datagram: Stamped): boolean {
          const isLately = Math.abs(this.timers.now() - datagram.echo - OLDEST_MS / 2) <= OLDEST_MS / 2;
          return super.isFresh(datagram) || (datagram.name === 'crossing-status' && isLately);
        }
      },
    }),
  },
  'rosters-in-any-order': {
    requirement: 'UTCS-15',
    description: 'It takes a roster with the stamp of the last.',
    device: withPart({
      Correspondent: class extends Correspondent {
        protected override isLater(datagram: Stamped, last: Stamped | undefined): boolean {
          return (
            super.isLater(datagram, last) || (datagram.name === 'roster' && datagram.sent === last?.sent)
          );
        }
      },
    }),
  },
  'echoes-the-used': {
    requirement: 'UTCS-13',
    description: 'It does not echo a datagram that is late.',
    device: withPart({
      Correspondent: class extends Correspondent {
        override takes(datagram: Stamped): boolean {
          return (datagram.echo === 0 || this.isFresh(datagram)) && super.takes(datagram);
        }
      },
    }),
  },
  'commands-on-a': {
    requirement: 'UTCS-15',
    description: 'Commands go only on network A.',
    device: class extends CentreUnit {
      protected override sendOn(network: NetworkName, bytes: Buffer): void {
        if (network === 'a' || this.read(bytes)?.name !== 'command') super.sendOn(network, bytes);
      }
    },
  },
  'silence-wraps': {
    requirement: 'UTCS-18',
    description: 'The age of a report is kept in 16 bits.',
    device: withPart({
      Field: class extends Field {
        protected override ageOf(atMs: number): number {
          return super.ageOf(atMs) % 2 ** 16;
        }
      },
    }),
  },
  'mixes-sites': {
    requirement: 'UTCS-16',
    description: 'The parts of two sites make a whole one.',
    device: class extends CentreUnit {
      protected override receive(network: NetworkName, datagram: Datagram): void {
        if (datagram.name === 'site' && this.loading) this.loading.number = datagram.number;
        super.receive(network, datagram);
      }
    },
  },
};
