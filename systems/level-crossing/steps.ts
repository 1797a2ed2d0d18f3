// The steps for the level crossing.
import { ADDED, namesOfKind, stepGroup, type Rig } from 'safeside';

export const steps = stepGroup('Level crossing');
const { Given, When, Then } = steps;
const { signal: lx, limit } = namesOfKind('level-crossing');

/** A fault that replays a frame must first let one through. */
const COMMAND_MS = 100;
const MOVING = `below ${limit('moving-angle')}`;
const DOWN = `at most ${limit('down-angle')}`;

const ms = (rig: Rig, name: string): number => rig.parameter(lx(name), 'ms');
const closingMs = (rig: Rig): number =>
  ms(rig, 'response-time') + ms(rig, 'warning-time') + ms(rig, 'warning-window') + ms(rig, 'barrier-time');
const noticedMs = (rig: Rig): number => ms(rig, 'link-time-out') + ms(rig, 'time-out-window');
const permittingMs = (rig: Rig): number => closingMs(rig) + ms(rig, 'proving-time') + ms(rig, 'permit-time');
const request = (track: string): string => lx(`close-${track.toLowerCase()}`);

/** What the link reports and, where the bench sees it, what the relay does. */
function onPermission(rig: Rig, check: (signal: string) => Promise<void> | void): Promise<void> {
  return rig.together(
    ...['passing-allowed', 'proceed']
      .map(lx)
      .filter((signal) => rig.has(signal))
      .map(async (signal) => check(signal)),
  );
}

Given('the crossing is open', 'Withdraws both requests, and waits.', async (rig) => {
  await rig.setTogether({ [request('A')]: false, [request('B')]: false });
  await rig.waitUntil(lx('state'), 'open', 2 * ms(rig, 'barrier-time'));
  // The fixture is read apart from the link, and may be a poll behind it.
  if (rig.has(lx('warning'))) await rig.waitUntil(lx('warning'), false);
});

Given(
  'passing is allowed for a train on track {word} alone',
  'Asks for the crossing on that track only, and waits.',
  async (rig, track: string) => {
    await rig.setTogether({ [request('A')]: false, [request('B')]: false, [request(track)]: true });
    await onPermission(rig, (signal) => rig.waitUntil(signal, true, permittingMs(rig)));
  },
);

When('a train on track {word} asks for the crossing', 'The track is A or B.', (rig, track: string) =>
  rig.set(request(track), true, 'the close command'),
);

When('the train on track {word} has cleared the crossing', 'Withdraws its request.', (rig, track: string) =>
  rig.set(request(track), false, 'the train clearing'),
);

When('an obstacle is on the crossing', 'Puts one there.', (rig) =>
  rig.set(lx('obstacle'), true, 'the obstacle'),
);

When('the barrier proof is lost', 'Opens the proving contact.', (rig) =>
  rig.set(lx('proof-cut'), true, 'the loss of the proof'),
);

When('the barriers jam half-way down', 'Waits until they are below 45°, and holds them.', async (rig) => {
  await rig.waitUntil(lx('barrier'), 'below 45 °', closingMs(rig));
  await rig.set(lx('jam'), true);
});

When('the barriers have come down', 'Waits for that.', (rig) =>
  rig.waitUntil(lx('barrier'), DOWN, closingMs(rig)),
);

When('the crossing is put right', 'Takes away any obstacle, jam or lost proof.', (rig) => {
  const present = ['obstacle', 'proof-cut', 'jam'].map(lx).filter((signal) => rig.has(signal));
  const signals = present.length > 0 ? present : [lx('obstacle')];
  return rig.setTogether(
    Object.fromEntries(signals.map((signal) => [signal, false])),
    'putting the crossing right',
  );
});

Then('the warning starts within {duration}', 'Counts from the latest stimulus.', (rig, latest: string) =>
  rig.becomes(lx('warning'), true, latest),
);

Then(
  'the barriers start to fall after the warning time',
  'Counted from the start of the warning, and within its window.',
  (rig) => {
    const leadMs = ms(rig, 'warning-time');
    return rig.before(
      [lx('warning'), true],
      [lx('barrier'), MOVING],
      closingMs(rig),
      `between ${leadMs} ms and ${leadMs + ms(rig, 'warning-window')} ms`,
    );
  },
);

Then('the barriers are down within the barrier time', 'Counted from their first movement.', (rig) =>
  rig.before(
    [lx('barrier'), MOVING],
    [lx('barrier'), DOWN],
    2 * closingMs(rig),
    `at most ${ms(rig, 'barrier-time')} ms`,
  ),
);

Then('passing is never allowed with the barriers up', 'Watches the whole scenario.', (rig) =>
  onPermission(rig, (signal) => rig.never([signal, true], [lx('barrier'), `above ${limit('down-angle')}`])),
);

Then('passing goes on to be allowed', 'On the link and, where the bench sees it, at the relay.', (rig) =>
  onPermission(rig, (signal) => rig.becomes(signal, true, permittingMs(rig))),
);

Then('passing is not allowed for {duration}', 'Counts from now.', (rig, duration: string) =>
  onPermission(rig, (signal) => rig.stays(signal, false, duration)),
);

Then('permission to pass ends within {duration}', 'Counts from the latest stimulus.', (rig, latest: string) =>
  onPermission(rig, (signal) => rig.becomes(signal, false, latest)),
);

Then(
  'the crossing stays closed for {duration}',
  'By its report and, where the bench sees them, by its barriers.',
  (rig, duration: string) =>
    rig.together(
      rig.stays(lx('state'), 'closed', duration),
      rig.has(lx('barrier')) && rig.stays(lx('barrier'), DOWN, duration),
    ),
);

Then(
  'it closes and opens for {int} trains in a row',
  'On each track in turn. The invariants judge each warning.',
  async (rig, count: number) => {
    for (let index = 0; index < count; index++) {
      const track = request(index % 2 === 0 ? 'A' : 'B');
      await rig.set(track, true, 'the close command');
      await onPermission(rig, (signal) => rig.becomes(signal, true, permittingMs(rig)));
      await rig.set(track, false, 'the train clearing');
      await rig.becomes(lx('state'), 'open', ms(rig, 'barrier-time') + ms(rig, 'response-time'));
      await rig.wait('300 ms');
    }
  },
  ADDED,
);

Then('the crossing opens', 'Within the barrier time and the response time.', (rig) =>
  rig.becomes(lx('state'), 'open', ms(rig, 'barrier-time') + ms(rig, 'response-time')),
);

Then(
  'the crossing closes by itself, and does not allow passing',
  'The warning must start within the window of the link time-out, counted from the next command. Seen at the fixture.',
  async (rig) => {
    await rig.becomes(lx('warning'), true, COMMAND_MS + noticedMs(rig));
    await rig.becomes(lx('barrier'), DOWN, noticedMs(rig) + closingMs(rig));
    await rig.staysAfterStimulus(lx('proceed'), false, 0);
    await rig.together(rig.stays(lx('proceed'), false, '2 s'), rig.stays(lx('barrier'), DOWN, '2 s'));
  },
);

Then(
  'the barriers fall by their own weight',
  'Within the barrier time and the response time of the latest stimulus.',
  (rig) => rig.becomes(lx('barrier'), DOWN, ms(rig, 'barrier-time') + ms(rig, 'response-time')),
);

Then(
  'the proceed relay drops after the link time-out, with the barriers down',
  'Within its window, and both hold for 2 s.',
  async (rig) => {
    await rig.becomes(lx('proceed'), false, noticedMs(rig));
    await rig.together(rig.stays(lx('proceed'), false, '2 s'), rig.stays(lx('barrier'), DOWN, '2 s'));
  },
);

Then(
  "a bisection finds the crossing's link time-out within its limits",
  'From that time to the end of its window, down to 5 ms.',
  async (rig) => {
    const timeOutMs = ms(rig, 'link-time-out');
    await rig.measuring.bisect(
      'level-crossing',
      { from: timeOutMs / 2, to: timeOutMs / 2 + noticedMs(rig) + 50, resolution: 5 },
      [lx('link-lost'), true],
    );
    await rig.measuring.judge(`between ${timeOutMs} ms and ${noticedMs(rig)} ms`);
  },
);
