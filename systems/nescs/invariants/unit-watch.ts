// Holds any NESCS unit to the rules that all share, from the first step that names it until its scenario ends.
import { every, type Rig, type Simulation } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { contentOf, CYCLE_MS } from '../link/datagrams.js';
import type { Cause, ConversationWatch } from './conversation-watch.js';
import { LinkWatch, type LinkSettings } from './link-watch.js';
import type { Interval } from './reception.js';
import { Departures, type RuleName } from './rules.js';
import { ServiceWatch } from './service-watch.js';
import { UnitState } from './unit-state.js';

export class UnitWatch {
  readonly state: UnitState;
  readonly departures: Departures;
  /** Those in which it signals. Each has the `reception` from which a kind's own watch works out what is due. */
  readonly conversations: ConversationWatch[];
  /** It has sent a new datagram in one of them. */
  onSent: (raws: Raws, at: Interval, cause: Cause | undefined, partner: string) => void = () => {};

  constructor(rig: Rig, simulation: Simulation, name: string) {
    const state = (this.state = new UnitState(rig, name));
    const departures = (this.departures = new Departures(rig, simulation, name));
    const { timers } = simulation;
    const { link, ports = {} } = rig.device(name);
    const links = [link ?? [], Object.values(ports)].flat().flatMap((one) => {
      const { type, settings } = rig.link(one);
      if (type !== 'nescs') return [];
      const watch = new LinkWatch(settings as LinkSettings, state, departures, rig.now());
      simulation.overhear(one, (frame, direction, ...at) => watch.frame(frame, direction, at));
      return watch;
    });
    const all = links.flatMap(({ conversations }) => conversations);
    this.conversations = all.filter(({ role }) => !role.isService);
    for (const conversation of this.conversations) this.follow(conversation);
    new ServiceWatch(links, state, departures);

    const rules: RuleName[] = ['form', 'numbering', 'paths', 'silence', 'idle'];
    if (all.some(({ role }) => !role.isAnswered)) rules.push('period', 'echo');
    if (all.some(({ role }) => role.isAnswered)) rules.push('answer', 'cause');
    if (all.some(({ role }) => role.isService)) rules.push('receipt', 'status', 'warning');
    departures.forbid(...rules);
    simulation.overhearWrites((values, delivery) => state.write(values, delivery));
    every(timers, CYCLE_MS, () => links.forEach((one) => one.settle(timers.now())));
  }

  private follow(conversation: ConversationWatch): void {
    const { state } = this;
    const fields = [...contentOf(conversation.role.takes).keys()];
    conversation.onSent = (raws, at, cause) => {
      const field = raws['time-out'] ? undefined : fields.find((one) => raws[one]);
      if (field && !state.works(at[0] - state.answerMs, at[1]).includes(true))
        this.departures.note('idle', { partner: conversation.partner, field, shown: String(raws[field]) });
      else if (field && raws.obeying !== 0) state.noteWorking(at[1]);
      this.onSent(raws, at, cause, conversation.partner);
    };
  }
}
