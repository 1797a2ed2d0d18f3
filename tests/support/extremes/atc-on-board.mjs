// Good ATC on-board units at the slow and the fast end of what their specification allows, less what the rig can resolve.
import { withFigures } from 'safeside';
import { add } from './add.mjs';

const DISPLAYS = [
  'distance',
  'permitted',
  'stop',
  'block',
  'company',
  'to-go',
  'accepted',
  'cab-speed',
  'red-zero',
];

/** Its displays are `lagMs` behind, and its brake steps up every `stepMs`. */
const unit = (figures, stepMs, lagMs) => (Reference) =>
  class extends withFigures(Reference, figures) {
    past = [];
    start() {
      const { BrakeControl } = this.parts;
      this.parts = {
        ...this.parts,
        BrakeControl: class extends BrakeControl {
          stepMs = stepMs;
        },
      };
      super.start();
    }
    powerDown() {
      this.past = [];
    }
    outputs(control) {
      const [nowMs, outputs] = [this.timers.now(), super.outputs(control)];
      this.past.push([nowMs, outputs]);
      while (this.past[0][0] < nowMs - lagMs) this.past.shift();
      return { ...outputs, ...Object.fromEntries(DISPLAYS.map((name) => [name, this.past[0][1][name]])) };
    }
  };

add('atc-on-board', {
  slow: unit(
    {
      lossMs: 2170,
      tachometerMs: 1170,
      warningS: 3.3,
      recordMs: 325,
      inspectionMs: 850,
      bootMs: 1700,
      reachM: 151,
    },
    320,
    350,
  ),
  fast: unit(
    {
      lossMs: 1995,
      tachometerMs: 930,
      warningS: 4.7,
      recordMs: 275,
      inspectionMs: 20,
      bootMs: 10,
      reachM: 149,
    },
    205,
    0,
  ),
});
