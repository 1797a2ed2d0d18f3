// Good NESCS field controllers at the slow and the fast end of every allowance, less what the rig can resolve.
import { after, withFigures } from 'safeside';
import { Conversation } from '../../../dist/systems/nescs/conversation.js';
import { add } from './add.mjs';

const conversing = (Base, { watchdogMs, serviceMs, answerMs, ...limits }) =>
  class extends Base {
    converse(terms) {
      const silenceMs = terms.partner.plays === 'controller' ? watchdogMs : serviceMs;
      const conversation = Object.assign(new Conversation(terms), limits, { silenceMs });
      const send = conversation.send.bind(conversation);
      // The receipt of an order to restart must leave before the restart.
      if (answerMs && !conversation.role.isService)
        conversation.send = () => after(terms.timers, answerMs, send);
      return conversation;
    }
  };

const slow = (own) => (Reference) =>
  class extends conversing(withFigures(Reference, { bootMs: 1900, restartMs: 1900, ...own }), {
    watchdogMs: 257,
    serviceMs: 795,
    answerMs: 48,
    freshMs: 524,
    memoryMs: 1048,
  }) {
    drive(command) {
      // This delays the indicators too. The watchdog and the outputs share one reaction time.
      const turn = (this.turn = (this.turn ?? 0) + 1);
      after(this.context.timers, 'aspect' in command ? 28 : 20, () => {
        if (turn < this.driven) return;
        this.driven = turn;
        super.drive(command);
      });
    }
    warnings() {
      const seen = (this.seen ??= []);
      seen.push({ atMs: this.timers.now(), warnings: super.warnings() });
      while (seen[1]?.atMs <= this.timers.now() - 1300) seen.shift();
      return seen[0].warnings;
    }
  };

const fast = (own) => (Reference) =>
  class extends conversing(withFigures(Reference, { bootMs: 10, restartMs: 10, ...own }), {
    watchdogMs: 243,
    serviceMs: 705,
    freshMs: 476,
    memoryMs: 952,
  }) {
    restart(firstNumber) {
      this.heldMs = this.timers.now() + 1000;
      after(this.timers, 1000, () => this.refresh());
      super.restart(firstNumber);
    }
    get isWorking() {
      return super.isWorking && !(this.timers.now() < this.heldMs);
    }
  };

add('nescs-fc', {
  slow: slow({ codeMs: 1190 }),
  fast: fast({ entryMs: 472, departureMs: 972, codeMs: 810 }),
});
add('nescs-boundary-fc', { slow: slow({ staleMs: 545 }), fast: fast({ staleMs: 455 }) });
