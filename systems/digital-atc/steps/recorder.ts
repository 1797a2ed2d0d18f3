// Steps of Digital ATC: the recorder of an on-board unit.
import { InputError, stepGroup, type Rig } from 'safeside';
import { QUEUE_MS } from '../on-board-unit/expected/brake-rules.js';
import { RECORD_MS } from '../on-board-unit/expected/report-rules.js';
import { rounded } from '../on-board-unit/expected/rule.js';
import { AtcSimulator } from './simulator.js';

export const steps = stepGroup('The recorder of an ATC on-board unit');
const { When, Then } = steps;

const RECALL_TIME = '2 s';
const SPEED_ERROR_KMH = 1.5;

const pin = (rig: Rig, name: string): string => rig.use(AtcSimulator).pin(name);

class NotedRecord {
  noted: { number: number; kmh: number[]; notches: number[]; emergency: unknown[] } | undefined;
}

async function recall(rig: Rig): Promise<NonNullable<NotedRecord['noted']>> {
  const { noted } = rig.use(NotedRecord);
  if (!noted) throw new InputError('no record has been noted yet.');
  await rig.set(pin(rig, 'recall'), noted.number, 'the recall');
  await rig.waitUntil(pin(rig, 'recalled-number'), noted.number, RECALL_TIME);
  return noted;
}

Then(
  'the recorder stores a record every 300 ms',
  "For 3 s, within the unit's jitter and 20 ms of waiting for the bus. An invariant holds their mean to the jitter.",
  (rig) => {
    const slackMs = rig.parameter(pin(rig, 'jitter'), 'ms') + QUEUE_MS;
    return rig.recurs(pin(rig, 'records'), undefined, `${RECORD_MS} ms ± ${slackMs} ms`, '3 s');
  },
);

When('the latest record is noted', 'Its number, and the state of the train.', async (rig) => {
  const { subject, displayMs } = rig.use(AtcSimulator);
  await rig.wait(displayMs);
  const number = Number(await rig.read(pin(rig, 'record')));
  const { moments, reports } = subject.watch.lately(displayMs + RECORD_MS);
  rig.use(NotedRecord).noted = {
    number,
    kmh: moments.map(({ kmh }) => kmh),
    notches: reports.map(({ shown }) => Number(shown.notch)),
    emergency: reports.map(({ shown }) => shown.emergency),
  };
});

Then(
  'that record holds a speed {limits}, and the failed parts {int}',
  'Recalls it. The parts are bits.',
  async (rig, limits: string, parts: number) => {
    await recall(rig);
    await rig.together(
      rig.is(pin(rig, 'recalled-speed'), limits),
      rig.is(pin(rig, 'recalled-failed-parts'), parts),
    );
  },
);

Then(
  'that record holds the speed and the brakes of its time, and the failed parts {int}',
  'The same, against what the rig saw then.',
  async (rig, parts: number) => {
    const { kmh, notches, emergency } = await recall(rig);
    const range = (all: number[], error = 0, unit = ''): string => {
      const [least, most] = rig.isDryRun ? [0, 0] : [Math.min(...all) - error, Math.max(...all) + error];
      return `between ${rounded(least)}${unit} and ${rounded(most)}${unit}`;
    };
    if (!rig.isDryRun && new Set(emergency).size !== 1)
      rig.doubt('The emergency brake of its time is not known.');
    await rig.together(
      rig.is(pin(rig, 'recalled-speed'), range(kmh, SPEED_ERROR_KMH, ' km/h')),
      rig.is(pin(rig, 'recalled-notch'), range(notches)),
      rig.is(pin(rig, 'recalled-emergency'), emergency[0] === true),
      rig.is(pin(rig, 'recalled-failed-parts'), parts),
    );
  },
);

Then('a record that is yet to be stored cannot be recalled', 'The answer has the number 0.', async (rig) => {
  const { number } = await recall(rig);
  await rig.set(pin(rig, 'recall'), ((number + 2000) % 0xffff) + 1, 'the recall');
  await rig.becomes(pin(rig, 'recalled-number'), 0, RECALL_TIME);
});
