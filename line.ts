// `safeside/line`: the simulated railway, for systems whose devices work in a line.

// The model
export { spansOf } from './rig/line/drawing.js';
export { loadLine, loadStock } from './rig/line/load.js';
export {
  chainageOf,
  describePlace,
  isOutside,
  lieBetween,
  placeOn,
  waysAfter,
  waysBefore,
  type Block,
  type Crossing,
  type Element,
  type Line,
  type Points,
  type Route,
  type Signal,
  type Way,
} from './rig/line/model/line.js';
export { named, positionOf, positionsOf, type Position } from './rig/line/model/lookup.js';
export type { Heading, Lie } from './rig/line/model/schema.js';
export { GRAVITY, type Stock } from './rig/line/model/stock.js';
export { BALLAST_OHM_KM, receivedShare } from './rig/line/rails.js';

// Trains and wayside equipment
export type { Journey, Style } from './rig/line/running/driving.js';
export { planJourney, type Plan } from './rig/line/running/journey.js';
export { Motion, timeToCover } from './rig/line/running/motion.js';
export { Railway } from './rig/line/running/railway.js';
export type { Train } from './rig/line/running/train.js';
export { askersOf, type Aspect } from './rig/line/running/wayside.js';

// Devices in the loop
export type { Coupling, Port } from './rig/line/loop/coupling.js';
export type { RigLine } from './steps/line.js';
