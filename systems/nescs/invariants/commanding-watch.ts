// Holds every datagram of a logic controller or yard processor between the least and the most that what it may have
// heard calls for. Each field permits more as its number rises, and never falls as a field that is heard rises.
import type { Raws } from 'safeside/protocols';
import { contentOf, CYCLE_MS, namesOf } from '../link/datagrams.js';
import type { ConversationWatch } from './conversation-watch.js';
import type { Interval } from './reception.js';
import type { RuleName } from './rules.js';
import type { UnitWatch } from './unit-watch.js';

/** Chooses the least or the most of some numbers. */
export type Bound = (...numbers: number[]) => number;

/** The time over which a unit may have heard what it now shows, and which end of the range is wanted. */
export interface View {
  during: Interval;
  bound: Bound;
}

export abstract class CommandingWatch {
  private readonly conversations: Map<string, ConversationWatch>;
  private readonly lagMs: number;
  /** Until then it may show what the scenario before left. */
  protected readonly firstMs: number;

  constructor(
    protected readonly watch: UnitWatch,
    nowMs: number,
  ) {
    this.conversations = new Map(watch.conversations.map((one) => [one.partner, one]));
    this.lagMs = watch.state.timeOf('response-time') + watch.state.marginMs;
    this.firstMs = nowMs + this.lagMs;
    watch.departures.forbid('flag', 'trusts', 'oversteps', 'withholds');
    watch.onSent = (raws, at, _, partner) => this.judge(partner, raws, at);
  }

  /** The content that is due to a partner. A field that is left out is 0. Undefined where the rig cannot tell. */
  protected abstract dueTo(partner: string, view: View): Raws | undefined;

  /** A field of what a partner said, which is 0 while it is lost. */
  protected heard(partner: string, field: string, { during, bound }: View): number {
    const { used } = this.conversations.get(partner)?.reception ?? {};
    return bound(...(used?.over(...during).map((content) => Number(content?.[field] ?? 0)) ?? [0, Infinity]));
  }

  protected judge(partner: string, raws: Raws, at: Interval): void {
    const { role, reception } = this.conversations.get(partner)!;
    const { state, departures } = this.watch;
    if (role.answers) reception.closeCycle(at);
    if (at[0] < this.firstMs) return;
    const during: Interval = [at[0] - this.lagMs, at[1]];
    const works = !state.works(during[0] - CYCLE_MS, at[1]).includes(false);
    const fields = [...contentOf(role.takes).keys()].filter((field) => field !== 'time-out');
    // A unit that must permit nothing may send zeros with no flag.
    if (role.answers && !raws['time-out'] && reception.used.is(undefined, at[1]))
      if (works || fields.some((field) => raws[field])) departures.note('flag', { partner });
    if (raws['time-out'] && works && !reception.used.may(undefined, ...during))
      departures.note('trusts', { partner });

    const most = this.dueTo(partner, { during, bound: Math.max });
    // Under the flag, zeros are as good as the true content.
    const least = works && !raws['time-out'] ? this.dueTo(partner, { during, bound: Math.min }) : {};
    for (const field of fields) {
      const note = (rule: RuleName, due: Raws): void => {
        const nameOf = (raw: unknown = 0): string =>
          field === 'aspect' ? namesOf('command', field)[Number(raw)]! : String(raw);
        departures.note(rule, { partner, field, shown: nameOf(raws[field]), due: nameOf(due[field]) });
      };
      if (most && Number(raws[field]) > Number(most[field] ?? 0)) note('oversteps', most);
      if (least && Number(raws[field]) < Number(least[field] ?? 0)) note('withholds', least);
    }
  }
}
