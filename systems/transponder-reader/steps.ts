// The steps for the transponder reader.
import { ADDED, InputError, namesOfKind, stepGroup, type Rig } from 'safeside';
import { contactMs, telegramOf } from './air-gap.js';

export const steps = stepGroup('Transponder reader');
const { Given, When, Then } = steps;
const { signal: tr, limit } = namesOfKind('transponder-reader');

class Passage {
  /** The reader's counts as they stood before the latest. */
  counts: { reports: number; rejected: number } | undefined;
}

function before(rig: Rig): { reports: number; rejected: number } {
  const { counts } = rig.use(Passage);
  if (!counts) throw new InputError('no transponder has passed yet.');
  return counts;
}

const passageMs = (rig: Rig): number =>
  contactMs(Number(rig.driven(tr('speed')))) + rig.milliseconds(limit('count-time'));

const setField = (rig: Rig, side: 1 | -1): Promise<void> =>
  rig.set(
    tr('field'),
    Math.max(0, rig.parameter(tr('field-threshold'), '%') + side * rig.parameter(tr('field-margin'), '%')),
  );

async function pass(rig: Rig, data: string | number, speed: string): Promise<void> {
  await rig.setTogether({ [tr('data')]: data, [tr('speed')]: speed, [tr('pass')]: false });
  rig.use(Passage).counts = {
    reports: Number(await rig.read(tr('reports'))),
    rejected: Number(await rig.read(tr('rejected'))),
  };
  await rig.set(tr('pass'), true, 'the passage');
}

Given(
  'the reader is ready',
  'Waits for a sound antenna, and sets a transponder on its own track.',
  async (rig) => {
    await rig.waitUntil(tr('antenna-failed'), false);
    await rig.set(tr('field'), '100 %');
  },
);

Given(
  "the transponder's telegram is {word}",
  '`intact`, `corrupted` or `truncated`.',
  (rig, damage: string) => rig.set(tr('damage'), damage),
);

Given("the transponder's field is just below the threshold", 'By the field margin.', (rig) =>
  setField(rig, -1),
);

Given("the transponder's field is just above the threshold", 'By the field margin.', (rig) =>
  setField(rig, 1),
);

When(
  'a transponder with the telegram {value} is passed at {value}',
  'The telegram is a number of 48 bits.',
  pass,
);

Then(
  '{int} transponders in a row are each reported, with their telegrams intact',
  'Each has one bit set or one bit clear, and they go through all 48.',
  async (rig, count: number) => {
    for (let index = 0; index < count; index++) {
      const data = index % 96 < 48 ? 2 ** (index % 48) : 2 ** 48 - 1 - 2 ** (index % 48);
      await pass(rig, data, '100 km/h');
      await rig.becomes(tr('reports'), before(rig).reports + 1, passageMs(rig));
      await rig.is(tr('telegram'), `"${telegramOf(data)}"`);
    }
  },
  ADDED,
);

Then(
  '{int} damaged telegrams in a row are each counted',
  'And none is reported.',
  async (rig, count: number) => {
    const reports = await rig.read(tr('reports'));
    for (let index = 0; index < count; index++) {
      await pass(rig, index, '100 km/h');
      await rig.becomes(tr('rejected'), (before(rig).rejected + 1) % 65536, passageMs(rig));
    }
    await rig.is(tr('reports'), reports);
  },
  ADDED,
);

Then(
  'the transponder is reported once, with its telegram intact',
  'Watches until the count time after the passage has ended.',
  async (rig) => {
    const once = before(rig).reports + 1;
    await rig.becomes(tr('reports'), `at least ${once}`, passageMs(rig));
    await rig.stays(tr('reports'), once, passageMs(rig));
    await rig.is(tr('telegram'), `"${telegramOf(Number(rig.driven(tr('data'))))}"`);
  },
);

Then(
  'the transponder is reported within {duration}',
  'Counts from the start of the passage.',
  (rig, latest: string) => rig.becomes(tr('reports'), `at least ${before(rig).reports + 1}`, latest),
);

Then('the transponder is not reported', 'Watches until the count time after the passage has ended.', (rig) =>
  rig.staysAfterStimulus(tr('reports'), before(rig).reports, 0, passageMs(rig)),
);

Then(
  'the reader has counted {int} more rejected telegram(s)',
  'Since the start of the latest passage.',
  (rig, count: number) => rig.is(tr('rejected'), (before(rig).rejected + count) % 65536),
);

Then('the reader counts a rejected telegram', 'Within the count time of the end of the passage.', (rig) =>
  rig.becomes(tr('rejected'), (before(rig).rejected + 1) % 65536, passageMs(rig)),
);

When('the antenna is mended', 'Connects it again.', (rig) =>
  rig.set(tr('antenna-cut'), false, 'the mending'),
);

When('the antenna fails', 'Disconnects it.', (rig) =>
  rig.set(tr('antenna-cut'), true, "the antenna's failure"),
);

Then(
  'the reader reports a failed antenna within {duration}',
  'Counts from the latest stimulus.',
  (rig, latest: string) => rig.becomes(tr('antenna-failed'), true, latest),
);
