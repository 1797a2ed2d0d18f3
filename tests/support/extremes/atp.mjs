// Good protection units at the slow and the fast end of what their specification allows, less what the rig can resolve.
import { after, withFigures } from 'safeside';
import { add } from './add.mjs';

/** It shows each decision `lateMs` late, and its time-outs are `longerMs` longer. */
const unit = (lateMs, longerMs, bootMs) => (Reference) =>
  class extends withFigures(Reference, { bootMs }) {
    constructor(context) {
      const parameter = (name, unit) => context.parameter(name, unit) + longerMs;
      super({ ...context, parameter });
    }
    newChannel() {
      const channel = super.newChannel();
      const supervise = channel.supervise.bind(channel);
      let shown;
      channel.supervise = (nowMs) => {
        const status = supervise(nowMs);
        after(this.timers, lateMs, () => (shown = status));
        return lateMs > 0 ? (shown ??= status) : status;
      };
      return channel;
    }
  };

for (const kind of ['ats-s', 'stepped-atc', 'ats-p', 'lzb-80'])
  add(kind, { slow: unit(230, 0, 1800), fast: unit(0, -90, 10) });
