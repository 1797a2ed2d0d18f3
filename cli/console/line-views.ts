// Turns the state of a line into what the page draws.
import { rowsOfTracks } from '../../reports/charts/line-rows.js';
import type { LineDrawing, Span, TrainSample } from '../../rig/core/journal/line-events.js';
import type { Scene } from './scene.js';
import type { CabView, Diagram, TrainView, View } from './view.js';

const diagrams = new WeakMap<LineDrawing, Diagram>();
const round = (value: number): number => Math.round(10 * value) / 10;

/** Between samples a train keeps its acceleration, until it stands. */
function motionAt(
  { speedMps, mps2, timeMs }: TrainSample & { timeMs: number },
  atMs: number,
): { movedM: number; mps: number } {
  const seconds = Math.max(0, Math.min((atMs - timeMs) / 1000, mps2 < 0 ? speedMps / -mps2 : Infinity));
  return { movedM: seconds * (speedMps + (mps2 * seconds) / 2), mps: Math.max(0, speedMps + mps2 * seconds) };
}

/** What is left of some spans after this distance along them. */
export function spansBeyond(spans: readonly Span[], distanceM: number): Span[] {
  let leftM = distanceM;
  return spans.flatMap(([track, fromM, toM]): Span[] => {
    const takenM = Math.min(leftM, Math.abs(toM - fromM));
    leftM -= takenM;
    return takenM === Math.abs(toM - fromM)
      ? []
      : [[track, round(fromM + Math.sign(toM - fromM) * takenM), toM]];
  });
}

function cabOf({ trains, cabs, drawing }: Scene, name: string, timeMs: number): CabView {
  const [train, cab] = [trains.get(name)!, cabs.get(name)];
  const { movedM, mps } = motionAt(train, timeMs);
  const stopM = cab ? cab.stopM : train.target?.speedMps === 0 ? train.target.runM : undefined;
  const toStopM = stopM === undefined ? undefined : Math.round(stopM - train.runM - movedM);
  const notch = cab?.notch ?? 0;
  return {
    train: name,
    kmh: round(3.6 * mps),
    permittedKmh: round(3.6 * (cab?.permittedMps ?? train.limitMps)),
    topKmh: 3.6 * drawing!.profile.reduce((top, { limitMps }) => Math.max(top, limitMps), train.limitMps),
    isProtected: cab !== undefined,
    isApproaching: cab?.isApproaching ?? false,
    isStopping: cab?.isStopping ?? false,
    brake: notch === 'emergency' ? 'emergency' : notch > 0 ? `notch ${notch}` : 'off',
    // A driver's last target stays in the journal after the train has passed it.
    toStopM: cab || (toStopM ?? -1) >= 0 ? toStopM : undefined,
  };
}

export function lineViews(
  scene: Scene,
  timeMs: number,
  chosen: string | undefined,
): Pick<View, 'diagram' | 'line' | 'cab'> {
  const { drawing, cabs } = scene;
  if (!drawing) return { diagram: null, line: null, cab: null };
  if (!diagrams.has(drawing)) diagrams.set(drawing, { ...drawing, rows: rowsOfTracks(drawing) });
  const trains = [...scene.trains.values()].map((train): TrainView => {
    const { name, track = 0, sense = 1 } = train;
    const { movedM, mps } = motionAt(train, timeMs);
    const cab = cabs.get(name);
    const authority = spansBeyond(cab?.authority ?? [], train.runM + movedM - (cab?.runM ?? 0));
    return {
      name,
      track,
      sense,
      chainageM: round(train.chainageM + sense * movedM),
      kmh: Math.round(3.6 * mps),
      authority,
    };
  });
  const name = [chosen, ...cabs.keys(), ...scene.trains.keys()].find((one) => scene.trains.has(one ?? ''));
  return {
    diagram: diagrams.get(drawing)!,
    line: { states: Object.fromEntries(scene.states), held: Object.fromEntries(scene.held), trains },
    cab: name === undefined ? null : cabOf(scene, name, timeMs),
  };
}
