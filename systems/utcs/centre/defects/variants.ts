// Makes a centre of which one part differs from the reference.
import { type Emulation } from 'safeside';
import { type Contents } from '../../datagrams.js';
import { Centre, PARTS } from '../centre.js';
import { Claims } from '../claims.js';
import { Field } from '../field.js';
import { PathSearch } from '../path-search.js';
import { CentreUnit } from '../reference.js';
import { TrackedTrain } from '../tracked-train.js';

export type Command = Contents['command'];

export const withPart = (part: Partial<typeof PARTS>): Emulation =>
  class extends CentreUnit {
    protected override readonly parts = { ...PARTS, ...part };
  };

export const withCentre = (Own: typeof Centre): Emulation =>
  class extends CentreUnit {
    protected override readonly Centre = Own;
  };

export const withClaims = (Own: typeof Claims): Emulation =>
  withPart({
    PathSearch: class extends PathSearch {
      protected override readonly claims = new Own(this.site);
    },
  });

export const commanding = (change: (command: Command) => Partial<Command>): Emulation =>
  withCentre(
    class extends Centre {
      protected override commandFor(train: TrackedTrain, limitM: number): Command {
        const command = super.commandFor(train, limitM);
        return { ...command, ...change(command) };
      }
    },
  );

export const withLead = (leadS: number): Emulation =>
  withPart({
    PathSearch: class extends PathSearch {
      protected override readonly leadS = leadS;
    },
  });

/** The last report of this sort never lapses. */
export const remembering = (sort: keyof Contents): Emulation =>
  withPart({
    Field: class extends Field {
      private last: unknown;
      override fresh<Name extends keyof Contents>(name: Name, id: number): Contents[Name] | undefined {
        const report = super.fresh(name, id);
        return name === sort ? ((this.last = report ?? this.last) as Contents[Name] | undefined) : report;
      }
    },
  });
