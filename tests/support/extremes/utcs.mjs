// Good UTCS centres at the slow and the fast end of what their specification allows.
import { after, withFigures } from 'safeside';
import { add } from './add.mjs';

/** It hears late, speaks seldom, and ends each path almost as soon as it may. */
const slow = (Reference) =>
  class extends withFigures(Reference, { bootMs: 3900, scanMs: 500 }) {
    get marginM() {
      return super.marginM + 1.9;
    }
    receive(network, datagram) {
      after(this.timers, datagram.name === 'probe' ? 9 : 250, () => super.receive(network, datagram));
    }
  };

add('utcs-centre', { slow, fast: (Reference) => withFigures(Reference, { bootMs: 1, scanMs: 50 }) });
