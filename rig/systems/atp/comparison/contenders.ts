import type { Railway } from '../../../line/running/railway.js';
import type { Train } from '../../../line/running/train.js';
import { AtcLine } from '../../digital-atc/atc-line.js';
import { equip } from '../../digital-atc/fleet.js';
import { ProtectedLine } from '../ground/protected-line.js';
import { SimulatedUnit } from '../on-board/simulated.js';
import type { System } from '../system.js';
import { systems } from '../systems.js';
import { underRadio } from './radio.js';

/** A row of the comparison. */
export interface Contender {
  title: string;
  /** Its driver would slow for a lineside signal that is not clear, so that counts as being hindered. */
  isLineside?: boolean;
  /** The headways in the papers, each with its speed. */
  published?: { kmh: number; headwayS: number }[];
  /**
   * Puts the ground equipment on an empty railway, and gives what fits a standing train. From then on
   * the system keeps `train.enforced`, and releases the brake within 5 s if the line ahead is clear.
   */
  equip(railway: Railway): (train: Train, calls: boolean) => void;
}

/** Stepped ATC is from Matsumoto et al., and the rest from table 1 of Nakamura. */
const PUBLISHED: Record<string, Contender['published']> = {
  'stepped-atc': [{ kmh: 90, headwayS: 150 }],
  'tvm-300': [
    { kmh: 270, headwayS: 300 },
    { kmh: 300, headwayS: 240 },
  ],
  'tvm-430': [{ kmh: 300, headwayS: 180 }],
  'lzb-80': [{ kmh: 250, headwayS: 180 }],
  cat: [{ kmh: 270, headwayS: 180 }],
  bacc: [{ kmh: 255, headwayS: 300 }],
};

const contenderOf = (system: System): Contender => ({
  title: system.title,
  isLineside: system.isLineside,
  published: PUBLISHED[system.name],
  equip(railway) {
    const line = new ProtectedLine(railway, system);
    return (train, calls) => {
      line.fit(train, new SimulatedUnit(system, railway), { confirms: true, calls });
      line.inform(train);
    };
  },
});

export const contenders: Contender[] = [
  ...systems.map(contenderOf),
  {
    title: 'Digital ATC',
    published: [{ kmh: 90, headwayS: 130 }],
    equip(railway) {
      const atc = new AtcLine(railway);
      return (train) => equip(atc, train, 'digital');
    },
  },
  { title: 'UTCS by radio', equip: underRadio },
];
