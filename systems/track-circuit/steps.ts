// The steps for the track circuit.
import { namesOfKind, stepGroup, USUAL_WAIT, type Rig } from 'safeside';

export const steps = stepGroup('Track circuit');
const { Given, When, Then } = steps;
const { signal: tc, limit } = namesOfKind('track-circuit');

// The figures of docs/interfaces/track-circuit.md.
const OCCUPY_MS = 500;
const CLEARING_WINDOW_MS = 300;
const RAMP = { stepMv: 5, beyondMv: 15 };

const clearingMs = (rig: Rig): number => rig.parameter(tc('clearing-time'), 'ms');
const settledMs = (rig: Rig): number => clearingMs(rig) + CLEARING_WINDOW_MS + 200;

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
  const every = level === 'pick-up' ? settledMs(rig) : OCCUPY_MS + 200;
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

Then('the track shows clear after the clearing time, and no sooner', 'At most 300 ms later.', (rig) =>
  onOutputs(rig, (signal) =>
    rig.becomes(signal, true, [clearingMs(rig), clearingMs(rig) + CLEARING_WINDOW_MS]),
  ),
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
  'Each lasts 90 % of that time, with 300 ms of shunt between.',
  async (rig, count: number) => {
    const lossMs = 0.9 * clearingMs(rig);
    const loseShunt = async (): Promise<void> => {
      for (let loss = 0; loss < count; loss++) {
        await rig.set(tc('shunt'), false);
        await rig.wait(lossMs);
        await rig.set(tc('shunt'), true);
        await rig.wait('300 ms');
      }
    };
    await rig.together(
      onOutputs(rig, (signal) => rig.stays(signal, false, count * (lossMs + 400) + OCCUPY_MS)),
      loseShunt(),
    );
  },
);

Then('a rising ramp finds the pick-up level within its limits', 'In steps of 5 mV.', (rig) =>
  ramp(rig, 'pick-up'),
);

Then('a falling ramp finds the drop-away level within its limits', 'In steps of 5 mV.', (rig) =>
  ramp(rig, 'drop-away'),
);

Then('the track relay drops within {duration}', 'As the fixture sees it.', (rig, latest: string) =>
  rig.becomes(tc('relay'), false, latest),
);

Then('the track relay stays down for the clearing time', 'Counts from the latest stimulus.', (rig) =>
  rig.staysAfterStimulus(tc('relay'), false, 0, clearingMs(rig)),
);
