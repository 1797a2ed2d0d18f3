// Steps of train protection: comparing protection systems.
import {
  InputError,
  stepGroup,
  unknown,
  type Fields,
  type MessageMark,
  type Rig,
  type Simulation,
} from 'safeside';
import { contenders, type Contender } from '../comparison/contenders.js';
import { closedTimeOf, headwayOf, stopOf } from '../comparison/trials.js';

export const steps = stepGroup('Comparing protection systems');
const { Then } = steps;

const OUTCOMES = ['stopped', 'lost'];

/** Journals the course of a train that ran in a time of its own. */
class CourseRecorder {
  constructor(
    _: Rig,
    private readonly simulation: Simulation,
  ) {}

  record(samples: readonly Fields[]): MessageMark {
    const course = this.simulation.messages('line.comparison');
    const since = course.mark();
    for (const sample of samples) course.publish(sample);
    return since;
  }
}

/** A dry run checks the name, and simulates nothing. */
function tried<T>(rig: Rig, title: string, trial: (contender: Contender) => T, checked: T): T {
  const contender = contenders.find((one) => one.title === title);
  if (!contender)
    throw new InputError(
      unknown(
        'system',
        title,
        contenders.map((one) => one.title),
      ),
    );
  rig.line.about('comparison of systems');
  return rig.isDryRun ? checked : trial(contender);
}

Then(
  'under {string} the simulated train of an inattentive driver is {word}',
  '`stopped` before a signal at stop, or `lost` past it. No device takes part in these steps.',
  async (rig, title: string, outcome: string) => {
    if (!OUTCOMES.includes(outcome)) throw new InputError(unknown('outcome', outcome, OUTCOMES));
    const since = rig
      .use(CourseRecorder)
      .record(tried(rig, title, (contender) => stopOf(contender).samples, []));
    const overran = { tripped: { not: 'none' } };
    await rig.sequence(
      since,
      `the train to be ${outcome} under ${title}`,
      outcome === 'lost'
        ? [{ count: overran, limits: [1, null] }]
        : [{ never: overran }, { count: { kmh: 0 }, limits: [1, null] }],
    );
  },
);

Then(
  'under {string} the simulated headway is {limits}',
  'On plain line at a steady speed, to 1 s.',
  (rig, title: string, limits: string) =>
    rig.measured(
      `simulated headway under ${title}`,
      tried<[number, number]>(rig, title, headwayOf, [0, 0]),
      's',
      limits,
    ),
);

Then(
  'under {string} the simulated crossing is closed for {limits}',
  'For a train that calls at the station before it.',
  (rig, title: string, limits: string) =>
    rig.measured(
      `simulated closed time under ${title}`,
      Math.round(tried(rig, title, closedTimeOf, 0)),
      's',
      limits,
    ),
);
