// The seeded defects of the yard processor.
import { after, withFigures, type Defect, type Values } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { transmissionDefects } from '../defects.js';
import { YardProcessor } from './reference.js';

const {
  'takes-older': older,
  'any-destination': anyone,
  'no-crc': unchecked,
} = transmissionDefects(YardProcessor);
const requirement = 'NESCS-22';

export const defects: Record<string, Defect> = {
  'one-command-for-all': {
    requirement,
    description: "Both devices get the first one's controls.",
    device: class extends YardProcessor {
      protected override controlsOf(): Raws {
        return super.controlsOf('D1');
      }
    },
  },
  'keeps-stale-controls': {
    requirement,
    description: "It keeps the interlocking's last controls for a minute.",
    device: withFigures(YardProcessor, { staleMs: 60_000 }),
  },
  'drops-controls-early': {
    requirement,
    description: "It keeps the interlocking's last controls for only 200 ms.",
    device: withFigures(YardProcessor, { staleMs: 200 }),
  },
  'slow-indications': {
    requirement,
    description: 'Its indications show each change after 120 ms.',
    device: class extends YardProcessor {
      protected override indicate(values: Values): void {
        after(this.context.timers, 120, () => super.indicate(values));
      }
    },
  },
  'takes-older': { ...older!, requirement },
  'any-destination': { ...anyone!, requirement },
  'no-crc': { ...unchecked!, requirement },
};
