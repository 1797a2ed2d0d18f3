// The seeded defects of the yard processor.
import { withFigures, type Defect } from 'safeside';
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
  'takes-older': { ...older!, requirement },
  'any-destination': { ...anyone!, requirement },
  'no-crc': { ...unchecked!, requirement },
};
