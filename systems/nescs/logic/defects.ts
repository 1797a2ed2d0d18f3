// The seeded defects of the logic controller.
import { withFigures, type Defect } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { Conversation, type Partner, type Terms } from '../conversation.js';
import { conversing, transmissionDefects, unitDefects } from '../defects.js';
import type { Post } from './area.js';
import { LogicController, type Ahead } from './reference.js';

const neighbourLostAfter = (silenceMs: number): Defect => ({
  requirement: 'NESCS-14',
  description: `A neighbour is lost after ${silenceMs} ms.`,
  device: class extends LogicController {
    protected override converse(terms: Terms): Conversation {
      return Object.assign(super.converse(terms), terms.partner.plays === 'neighbour' && { silenceMs });
    }
  },
});

export const defects: Record<string, Defect> = {
  'slow-cycle': {
    requirement: 'NESCS-01',
    description: 'Its cycle is 230 ms.',
    device: withFigures(LogicController, { scanMs: 230 }),
  },
  'near-half-only': {
    requirement: 'NESCS-02',
    description: 'It overlooks a train in the far half of a block.',
    device: class extends LogicController {
      protected override isClear(own: Raws): boolean {
        return own['own-clear'] === 1;
      }
    },
  },
  'ignores-guard-relay': {
    requirement: 'NESCS-02',
    description: 'A dropped input relay does not hold its signal.',
    device: class extends LogicController {
      protected override mayClear(_: Raws, ahead: Ahead): boolean {
        return ahead.isProved;
      }
    },
  },
  'raises-for-the-next-train': {
    requirement: 'NESCS-02',
    description: "A train's code outlasts its passing.",
    device: class extends LogicController {
      protected override forget(): void {}
    },
  },
  'raises-a-stop': {
    requirement: 'NESCS-02',
    description: "A train's code raises a stop too.",
    device: class extends LogicController {
      protected override aspectOf(name: string, blocks: number): number {
        return super.aspectOf(name, this.raised.has(name) ? Math.max(1, blocks) : blocks);
      }
    },
  },
  'flashes-proceed': {
    requirement: 'NESCS-02',
    description: 'In every 20th cycle, it lets each signal at stop pass trains by ATS-S.',
    device: class extends LogicController {
      private cycles = 0;
      protected override cycle(): void {
        this.cycles++;
        super.cycle();
      }
      protected override command(name: string, content: Raws): void {
        super.command(name, this.cycles % 20 === 0 ? { ...content, 'ats-s': 1 } : content);
      }
    },
  },
  'forgets-a-standing-train': {
    requirement: 'NESCS-02',
    description: 'It takes a block for clear once that has been occupied for 65.5 s.',
    device: class extends LogicController {
      private clearMs = this.timers.now();
      protected override isClear(own: Raws, ahead: Ahead): boolean {
        if (super.isClear(own, ahead)) this.clearMs = this.timers.now();
        return super.isClear(own, ahead) || this.timers.now() - this.clearMs > 65_536;
      }
    },
  },
  ...transmissionDefects(LogicController),
  'never-flags': {
    requirement: 'NESCS-07',
    description: 'It never sets the time-out flag.',
    device: conversing(
      LogicController,
      class extends Conversation {
        protected override isTimedOut(): boolean {
          return false;
        }
      },
    ),
  },
  'forgives-one-cycle': {
    requirement: 'NESCS-07',
    description: 'It sets the flag only after 400 ms without feedback.',
    device: conversing(
      LogicController,
      class extends Conversation {
        override closeCycle(): void {
          if (this.terms.timers.now() - this.valid.atMs > 450) this.lose();
        }
      },
    ),
  },
  'falls-silent': {
    requirement: 'NESCS-07',
    description: 'While an FC is lost it tells its neighbour nothing, as if silence were as safe as zeros.',
    device: class extends LogicController {
      protected override converse(terms: Terms): Conversation {
        const isMute = (): boolean =>
          terms.partner.plays === 'neighbour' &&
          new Set(this.area.map(({ name }) => !this.partner(name).heard)).size > 1;
        return super.converse({ ...terms, send: (datagram) => isMute() || terms.send(datagram) });
      }
    },
  },
  ...unitDefects(LogicController),
  'offers-too-much': {
    requirement: 'NESCS-13',
    description: 'It always tells its neighbour that the far half is clear.',
    device: class extends LogicController {
      protected override offer(track: number, ahead: Ahead): Raws {
        return super.offer(track, { ...ahead, isRearClear: true });
      }
    },
  },
  'home-always-proceeds': {
    requirement: 'NESCS-13',
    description: "It does not read the interlocking's signal.",
    device: class extends LogicController {
      protected override beyond(post: Post): Ahead {
        return { ...super.beyond(post), ...(post.ahead.sort === 'interface' && { blocks: 1 }) };
      }
    },
  },
  'remembers-the-lost': {
    requirement: 'NESCS-14',
    description: 'It goes on using what a lost partner said last.',
    device: class extends LogicController {
      private readonly last = new Map<string, Raws>();
      protected override heard(name: string): Raws {
        if (this.partner(name).heard) this.last.set(name, super.heard(name));
        return this.last.get(name) ?? {};
      }
    },
  },
  'waits-for-neighbour': neighbourLostAfter(590),
  'gives-up-on-neighbour': neighbourLostAfter(420),
  'trusts-dark-signal': {
    requirement: 'NESCS-14',
    description: 'A signal may clear up to one whose lamp has failed.',
    device: class extends LogicController {
      protected override mayClear(own: Raws): boolean {
        return own['input-1'] === 1;
      }
    },
  },
  'mistyped-id': {
    requirement: 'NESCS-19',
    description: 'Its table was typed in by hand, with the IDs of two FCs exchanged.',
    device: class extends LogicController {
      protected override partner(name: string): Partner {
        const pair = this.area.slice(-2).map((post) => post.name);
        return super.partner(pair.includes(name) ? pair.at(pair.indexOf(name) - 1)! : name);
      }
    },
  },
  'sticks-after-five-trains': {
    requirement: 'NESCS-21',
    description: 'After its fifth train, a signal clears no further than caution.',
    device: class extends LogicController {
      private readonly stops = new Map<string, { count: number; blocks: number }>();
      protected override aspectOf(name: string, blocks: number): number {
        const last = this.stops.get(name) ?? { count: 0, blocks };
        const count = last.count + Number(blocks === 0 && last.blocks > 0);
        this.stops.set(name, { count, blocks });
        return super.aspectOf(name, count > 5 ? Math.min(1, blocks) : blocks);
      }
    },
  },
};
