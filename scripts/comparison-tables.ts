import { contenders } from '../systems/atp/comparison/contenders.js';
import { closedTimeOf, courseAt, headwayOf, stopOf } from '../systems/atp/comparison/trials.js';

type Table = [heading: string[], rows: string[][]];

/** The protection systems side by side. Every figure but the published ones is simulated anew. */
export const comparisons: Record<string, () => Table> = {
  commuter: () => [
    ['System', 'Stopped in time', 'Brake applications', 'Headway', 'Crossing closed', 'Published'],
    contenders.map((contender) => {
      const { shortM, applications, isEmergency } = stopOf(contender);
      return [
        contender.title,
        shortM === undefined ? 'no' : `yes, ${Math.round(shortM)} m short`,
        applications === 0 ? '0' : `${applications}, ${isEmergency ? 'emergency' : 'service'}`,
        `${headwayOf(contender)[1]} s`,
        `${Math.round(closedTimeOf(contender))} s`,
        contender.remark ?? '',
      ];
    }),
  ],
  'high-speed': () => [
    ['System', 'Speed', 'Headway', 'Published'],
    contenders.flatMap((contender) =>
      (contender.published ?? []).map(({ kmh, headwayS }) => [
        contender.title,
        `${kmh} km/h`,
        `${headwayOf(contender, courseAt(kmh))[1]} s`,
        `${headwayS} s`,
      ]),
    ),
  ],
};
