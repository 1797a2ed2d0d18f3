// The steps for the transponder reader.
import { InputError, namesOfKind, stepGroup, type Rig } from 'safeside';
import { contactMs, telegramOf } from './air-gap.js';

export const steps = stepGroup('Transponder reader');
const { Given, When, Then } = steps;
const { signal: tr } = namesOfKind('transponder-reader');

const AFTERMATH_MS = 500;

class Passage {
  /** The reader's counts as they stood before the latest. */
  counts: { reports: number; rejected: number } | undefined;
}

function before(rig: Rig): { reports: number; rejected: number } {
  const { counts } = rig.use(Passage);
  if (!counts) throw new InputError('no transponder has passed yet.');
  return counts;
}

const passageMs = (rig: Rig): number => contactMs(Number(rig.driven(tr('speed')))) + AFTERMATH_MS;

const setField = (rig: Rig, offset: number): Promise<void> =>
  rig.set(tr('field'), Math.max(0, rig.parameter(tr('field-threshold'), '%') + offset));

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

Given("the transponder's field is just below the threshold", 'By 5 % of the full field.', (rig) =>
  setField(rig, -5),
);

Given("the transponder's field is just above the threshold", 'By 5 % of the full field.', (rig) =>
  setField(rig, 5),
);

When(
  'a transponder with the telegram {value} is passed at {value}',
  'The telegram is a number of 48 bits.',
  async (rig, data: string, speed: string) => {
    await rig.setTogether({ [tr('data')]: data, [tr('speed')]: speed, [tr('pass')]: false });
    rig.use(Passage).counts = {
      reports: Number(await rig.read(tr('reports'))),
      rejected: Number(await rig.read(tr('rejected'))),
    };
    await rig.set(tr('pass'), true, 'the passage');
  },
);

Then(
  'the transponder is reported once, with its telegram intact',
  'Watches until 500 ms after the passage has ended.',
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

Then('the transponder is not reported', 'Watches until 500 ms after the passage has ended.', (rig) =>
  rig.staysAfterStimulus(tr('reports'), before(rig).reports, 0, passageMs(rig)),
);

Then(
  'the reader has counted {int} more rejected telegram(s)',
  'Since the start of the latest passage.',
  (rig, count: number) => rig.is(tr('rejected'), (before(rig).rejected + count) % 65536),
);

Then('the reader counts a rejected telegram', 'Within 500 ms of the end of the passage.', (rig) =>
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
