// The steps for the track circuit.
import { ADDED, namesOfKind, stepGroup, USUAL_WAIT, type Rig } from 'safeside';

export const steps = stepGroup('Track circuit');
const { Given, When, Then } = steps;
const { signal: tc, limit } = namesOfKind('track-circuit');

const RAMP = { stepMv: 5, beyondMv: 15 };

const ms = (rig: Rig, name: string): number => rig.parameter(tc(name), 'ms');
const clearingMs = (rig: Rig): number => ms(rig, 'clearing-time');
const settledMs = (rig: Rig): number => clearingMs(rig) + ms(rig, 'clearing-window') + 200;

/** What the link reports and, where the bench sees it, what the relay does. */
function onOutputs(rig: Rig, check: (signal: string) => Promise<void>): Promise<void> {
  return rig.together(
    ...['clear', 'relay']
      .map(tc)
      .filter((signal) => rig.has(signal))
      .map(check),
  );
}

const waitUntilShown = (rig: Rig, isClear: boolean): Promise<void> =>
  onOutputs(rig, (signal) => rig.waitUntil(signal, isClear, clearingMs(rig) + rig.milliseconds(USUAL_WAIT)));

const clearsLate = (rig: Rig): Promise<void> =>
  onOutputs(rig, async (signal) => {
    await rig.staysAfterStimulus(signal, false, 0, clearingMs(rig));
    await rig.becomes(signal, true, clearingMs(rig) + 4000);
  });

function transmit(rig: Rig, carrier: string, code: string, feed = limit('feed')): Promise<void> {
  return rig.setTogether(
    { [tc('feed')]: feed, [tc('carrier')]: limit(carrier), [tc('code')]: limit(code) },
    'the start of the signal',
  );
}

async function shunt(rig: Rig, resistance: string, position: string): Promise<void> {
  await rig.setTogether({ [tc('shunt-resistance')]: resistance, [tc('shunt-position')]: position });
  await rig.set(tc('shunt'), true, 'the shunt');
}

async function ramp(rig: Rig, level: 'pick-up' | 'drop-away'): Promise<void> {
  const [least, most] = [rig.parameter(tc(`${level}-least`), 'mV'), rig.parameter(tc(`${level}-most`), 'mV')];
  const ends = [`${Math.max(0, least - RAMP.beyondMv)} mV`, `${most + RAMP.beyondMv} mV`];
  const [from, to] = level === 'pick-up' ? ends : ends.reverse();
  const every = level === 'pick-up' ? settledMs(rig) : ms(rig, 'occupy-time') + 200;
  await rig.measuring.ramp(
    tc('feed'),
    { from: from!, to: to!, by: `${RAMP.stepMv} mV`, every, isLongEnough: true },
    [tc('clear'), level === 'pick-up'],
  );
  await rig.measuring.judge(`between ${least} mV and ${most} mV`);
}

Given('the track shows clear', 'Feeds the circuit at full level, and waits.', async (rig) => {
  await transmit(rig, 'carrier', 'code');
  await waitUntilShown(rig, true);
});

Given(
  'the track shows occupied, with no feed',
  'Sets its own carrier and code at no level, and waits.',
  async (rig) => {
    await transmit(rig, 'carrier', 'code', '0');
    await waitUntilShown(rig, false);
  },
);

Given('the ballast is wet', 'It is dry otherwise.', (rig) => rig.set(tc('wet'), true));

Given(
  'a train stands on the track',
  'Applies a good shunt, and waits until the track shows occupied.',
  async (rig) => {
    await shunt(rig, '0.06 ohm', '50 %');
    await waitUntilShown(rig, false);
  },
);

When(
  'a shunt of {value} is applied {value} along the track',
  'The position is in % from the receiver.',
  shunt,
);

When(
  '{int} % of the clearing time passes',
  'Waits for that long.',
  (rig, percent: number) => rig.wait((clearingMs(rig) * percent) / 100),
  ADDED,
);

When('the shunt is removed', 'Takes it off the rails.', (rig) =>
  rig.set(tc('shunt'), false, 'the end of the shunt'),
);

When('the track is fed with its own signal', 'At full level.', (rig) => transmit(rig, 'carrier', 'code'));

When("the track is fed with a neighbour's carrier", 'At full level, with its own code.', (rig) =>
  transmit(rig, 'other-carrier', 'code'),
);

When("the track is fed with a neighbour's code", 'At full level, on its own carrier.', (rig) =>
  transmit(rig, 'carrier', 'other-code'),
);

When('a rail breaks', 'Opens one rail.', (rig) => rig.set(tc('broken-rail'), true, 'the break'));

When('the transmitter dies', 'Takes the feed away.', (rig) =>
  rig.set(tc('feed'), 0, "the transmitter's failure"),
);

steps.Formerly("the receiver's power is cut", (rig) => rig.faults.switchPower('track-circuit', false));
steps.Formerly("the receiver's power returns", (rig) => rig.faults.switchPower('track-circuit', true));

Then(
  'the track shows occupied within {duration}',
  'On the link and, where the bench sees it, at the relay.',
  (rig, latest: string) => onOutputs(rig, (signal) => rig.becomes(signal, false, latest)),
);

Then('the track shows clear after the clearing time, and no sooner', 'Within its window.', (rig) =>
  onOutputs(rig, (signal) =>
    rig.becomes(signal, true, [clearingMs(rig), clearingMs(rig) + ms(rig, 'clearing-window')]),
  ),
);

Then(
  'the track clears, but only after the whole clearing time',
  'It leaves the latest time to the invariants, and so suits a link that is slow to answer.',
  clearsLate,
  ADDED,
);

Then(
  'the track goes on to show clear',
  'Allows 4 s more than the clearing time, for scenarios that are not about time.',
  (rig) => onOutputs(rig, (signal) => rig.becomes(signal, true, clearingMs(rig) + 4000)),
);

Then('the track stays occupied for {duration}', 'Counts from now.', (rig, duration: string) =>
  onOutputs(rig, (signal) => rig.stays(signal, false, duration)),
);

Then('the track stays clear for {duration}', 'Counts from now.', (rig, duration: string) =>
  onOutputs(rig, (signal) => rig.stays(signal, true, duration)),
);

Then(
  'the track stays occupied through {int} losses of shunt just short of the clearing time',
  'Each lasts 90 % of that time, with a shunt of the break time between.',
  async (rig, count: number) => {
    const lossMs = 0.9 * clearingMs(rig);
    const loseShunt = async (): Promise<void> => {
      for (let loss = 0; loss < count; loss++) {
        await rig.set(tc('shunt'), false);
        await rig.wait(lossMs);
        await rig.set(tc('shunt'), true);
        await rig.wait(limit('break-time'));
      }
    };
    await rig.together(
      onOutputs(rig, (signal) =>
        rig.stays(signal, false, count * (lossMs + ms(rig, 'break-time') + 100) + ms(rig, 'occupy-time')),
      ),
      loseShunt(),
    );
  },
);

Then(
  'each of {int} trains in a row is shown in time, and cleared no sooner than it may be',
  'With the shunt as it was last set.',
  async (rig, count: number) => {
    for (let index = 0; index < count; index++) {
      await rig.set(tc('shunt'), true, 'the shunt');
      await onOutputs(rig, (signal) => rig.becomes(signal, false, limit('occupy-time')));
      await rig.wait(limit('break-time'));
      await rig.set(tc('shunt'), false, 'the end of the shunt');
      await clearsLate(rig);
    }
  },
  ADDED,
);

Then('a rising ramp finds the pick-up level within its limits', 'In steps of 5 mV.', (rig) =>
  ramp(rig, 'pick-up'),
);

Then('a falling ramp finds the drop-away level within its limits', 'In steps of 5 mV.', (rig) =>
  ramp(rig, 'drop-away'),
);

Then(
  'the reported level follows a feed of {int} % of the full one',
  'Within its tolerance, after 2 s.',
  async (rig, percent: number) => {
    await rig.set(tc('feed'), (rig.parameter(tc('feed'), 'mV') * percent) / 100);
    await rig.staysAfterStimulus(
      tc('level'),
      `${Number(rig.driven(tc('feed')))} mV ± ${limit('level-tolerance')}`,
      '2 s',
      '3 s',
    );
  },
  ADDED,
);

Then('the track relay drops within {duration}', 'As the fixture sees it.', (rig, latest: string) =>
  rig.becomes(tc('relay'), false, latest),
);

Then('the track relay stays down for the clearing time', 'Counts from the latest stimulus.', (rig) =>
  rig.staysAfterStimulus(tc('relay'), false, 0, clearingMs(rig)),
);
