// Good logic controllers and yard processors at the slow and the fast end of what their specifications allow.
import { after, withFigures } from 'safeside';
import { add } from './add.mjs';

const timed = (figures, neighbourMs) => (Reference) =>
  class extends withFigures(Reference, figures) {
    converse(terms) {
      const conversation = super.converse(terms);
      if (terms.partner.plays === 'neighbour') conversation.silenceMs = neighbourMs;
      return conversation;
    }
  };

/** It sends what it worked out in the cycle before, so each change is in the second command. */
const pipelined = (Reference) =>
  class extends Reference {
    due = new Map();
    powerDown() {
      this.due.clear();
      super.powerDown();
    }
    restart(firstNumber) {
      this.due.clear();
      super.restart(firstNumber);
    }
    partner(name) {
      const partner = super.partner(name);
      const say = (content) => {
        partner.say((this.isWorking && this.due.get(name)) || {});
        this.due.set(name, content);
      };
      return { heard: partner.heard, say };
    }
  };

const lateToIndicate = (Reference) =>
  class extends Reference {
    indicate(values) {
      after(this.context.timers, 40, () => super.indicate(values));
    }
  };

const SLOW = { scanMs: 222, restartMs: 1700, bootMs: 1700 };
const FAST = { scanMs: 178, restartMs: 1010, bootMs: 10 };

add('nescs-lc', {
  slow: (Reference) => pipelined(timed(SLOW, 545)(Reference)),
  fast: timed(FAST, 455),
});

add('nescs-yard-processor', {
  slow: (Reference) => lateToIndicate(pipelined(timed({ ...SLOW, staleMs: 545 })(Reference))),
  fast: timed({ ...FAST, staleMs: 455 }),
});
