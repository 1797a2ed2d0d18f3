// The systems that the comparison runs.
import type { Railway, Train } from 'safeside/line';
import { AtcLine } from '../../digital-atc/atc-line.js';
import { equip } from '../../digital-atc/fleet.js';
import { ProtectedLine } from '../ground/protected-line.js';
import { SimulatedUnit } from '../on-board/simulated.js';
import type { System } from '../protection.js';
import { systems } from '../systems.js';
import { underRadio } from './radio.js';

/** A row of the comparison. */
export interface Contender {
  title: string;
  /** Its driver would slow for a lineside signal that is not clear, so that counts as being hindered. */
  isLineside?: boolean;
  /** What the papers give for such a system on a commuter line. */
  remark?: string;
  /** Their headways on high-speed lines. */
  published?: { kmh: number; headwayS: number }[];
  /**
   * Puts the ground equipment on an empty railway, and gives what fits a standing train. From then on
   * the system keeps `train.enforced`, and releases the brake within 5 s if the line ahead is clear.
   */
  equip(railway: Railway): (train: Train, calls: boolean) => void;
}

/** From table 1 of H. Nakamura, "How to Deal with Revolutions in Train Control Systems". */
const PUBLISHED: Record<string, Contender['published']> = {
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
  remark: system.name === 'stepped-atc' ? 'headway 150 s, with stops' : undefined,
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
    remark: 'headway 130 s, with stops',
    equip(railway) {
      const atc = new AtcLine(railway);
      return (train) => equip(atc, train, 'digital');
    },
  },
  { title: 'UTCS by radio', remark: 'crossing closed 10 s less (ATACS)', equip: underRadio },
];
