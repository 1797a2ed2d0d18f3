// Steps of RaSTA and SCI: RaSTA connections.
import {
  ADDED,
  allPaths,
  maskOf,
  pathsIn,
  stepGroup,
  type Limits,
  type MessagePattern,
  type StepAction,
  type Timing,
} from 'safeside';
import { reasonIn, REASONS, VERSION, type Pdu } from 'safeside/protocols';
import { choosing, linkSettingsOf, phrasesOf, probing } from './simulator.js';
import { WRAP } from './decoded.js';

export const steps = stepGroup('RaSTA connections');
const { Given, When, Then } = steps;

/** The rig's numbers wrap this soon after a connection is asked for. */
const BEFORE_WRAP = { numbers: 5, clockMs: 1000 };

Given(
  'a RaSTA connection',
  'In the role that the link gives the rig.',
  probing((rasta) => rasta.connect()),
);

const wrapping = (modulus: number): StepAction =>
  choosing('count', { 'sequence numbers': true, clock: false }, async (rasta, isNumbers) => {
    // A device that is the client says when it begins.
    if (!isNumbers) await rasta.connect().then(() => rasta.hangUp());
    if (!isNumbers) rasta.prober.clockOffsetMs = modulus - BEFORE_WRAP.clockMs - rasta.rig.now();
    await rasta.connect(isNumbers ? modulus - BEFORE_WRAP.numbers : undefined);
  });

Given(
  "a RaSTA connection in which the rig's {string} will soon wrap",
  'One of `sequence numbers`, `clock`.',
  wrapping(WRAP),
);

Given(
  "a RaSTA connection in which the rig's {string} will soon pass 2³¹",
  'The same, where a signed number wraps.',
  wrapping(WRAP / 2),
  ADDED,
);

Then(
  'a RaSTA connection is set up at the first try',
  'A device that is the client chooses when to ask, so it has the usual four.',
  probing(async (rasta) => {
    const { prober, settings } = rasta;
    if (!settings.isClient) return rasta.connect();
    rasta.hangUp();
    rasta.mark();
    rasta.markMessages();
    prober.open(rasta.rig.random() * WRAP);
    await rasta.expectNext('a response', { type: 'ConnResp' }, { type: 'ConnResp' });
  }),
  ADDED,
);

Given(
  'a RaSTA connection in which the rig has room for {int} PDUs',
  'It says so as it is set up.',
  probing((rasta, window: number) => {
    Object.assign(rasta.settings, { window, confirmAfter: 1 });
    return rasta.connect();
  }),
);

When(
  'the rig offers the RaSTA version {string}',
  'In its request or its response. It waits for the connection or a refusal.',
  probing(async (rasta, version: string) => {
    const { prober } = rasta;
    prober.offer(version.padStart(4, '0').slice(0, 4));
    // The rig drops a refusal that confirms the wrong number, but it is no silence.
    const isRefusal = ({ type, body }: Pdu): boolean =>
      type === 'DiscReq' && (prober.state === 'closed' || reasonIn(body) === 'wrong version');
    await rasta.open(() => prober.isUp || rasta.news.some(isRefusal));
  }),
);

When('the rig closes the connection', 'At the request of its user.', (rig) => {
  rig.mark('the disconnection');
  return probing((rasta) => (rasta.hangUp(), rasta.mark()))(rig);
});

When(
  'the rig falls silent',
  'Just after it has confirmed a heartbeat.',
  probing(async (rasta) => {
    await rasta.fallInStep();
    rasta.prober.alter = () => undefined;
  }),
);

When(
  'the rig goes on confirming one time stamp',
  'Its PDUs are sound, but seem older and older.',
  probing(async (rasta) => {
    await rasta.fallInStep();
    const { cts } = rasta.prober.last!;
    rasta.prober.alter = (pdu) => ({ ...pdu, cts });
  }),
);

When(
  'RaSTA channel {int} is lost',
  'Both ways. A link of one channel is inconclusive.',
  probing((rasta, channel: number) => {
    if (rasta.settings.channels < Math.max(2, channel))
      rasta.rig.doubt('The link has too few channels to lose this one.');
    rasta.prober.channels &= ~maskOf([channel]);
    rasta.mark();
  }),
);

Then(
  "the device's part of the set-up is well formed",
  'Its version, its buffer, its reserved bytes and its first number.',
  probing((rasta) => {
    const sound = {
      version: { between: [Number(VERSION), null] },
      window: linkSettingsOf(rasta.rig, rasta.device).window,
      reserved: 0,
      number: 0,
    } satisfies MessagePattern;
    return rasta.expect('a well-formed request or response', [
      { among: { type: { oneOf: ['ConnReq', 'ConnResp'] } }, order: [sound] },
      { never: { type: 'ConnReq', cts: { not: 0 } } },
    ]);
  }),
);

Then(
  'the connection stands',
  'The device confirms a new heartbeat.',
  probing((rasta) => rasta.expectAlive()),
);

Then(
  'the connection stands for {duration}, and nothing is lost',
  'No request for retransmission comes, and the numbers of the PDUs have no gap.',
  probing(async (rasta, duration: string) => {
    await rasta.rig.wait(duration);
    await rasta.expect('an undisturbed connection', [
      { never: { type: { oneOf: ['RetrReq', 'DiscReq'] } } },
      { never: { type: { not: { oneOf: ['ConnReq', 'ConnResp'] } }, step: { not: 1 } } },
    ]);
    await rasta.expectAlive();
  }),
);

Then(
  'the device sends at least every Th for {duration}, on every channel',
  'The longest gap may be longer by its tolerance.',
  probing(async (rasta, duration: string) => {
    const { rig, settings, toleranceMs } = rasta;
    await rasta.fallInStep();
    const copies = rasta.copies.mark();
    await rig.wait(duration);
    await rasta.expect('a PDU at least every Th', [
      {
        spacing: {},
        withEnds: true,
        name: 'longest time without a PDU',
        limitsMs: [null, settings.heartbeatMs + toleranceMs],
      },
    ]);
    // The copies of the first may have come before the mark, and those of the last may be on their way.
    const [first, last] = [rasta.news[0]?.number ?? 0, rasta.news.at(-1)?.atMs];
    const number = { from: first, modulus: WRAP };
    const copied = { same: { digest: 'digest' }, when: 'either', mayBeNone: true, beforeMs: last } as const;
    const channels = pathsIn(allPaths(settings.channels));
    await rig.sequence(
      copies,
      'each datagram to come, unchanged, on every channel',
      channels.map((channel) => ({
        each: { number, channel: channel === 1 ? 2 : 1 },
        partner: { channel },
        ...copied,
      })),
    );
  }),
);

const REASON_NAMES = Object.fromEntries(
  REASONS.filter((reason) => reason !== 'unused').map((reason) => [reason, reason]),
);

Then(
  'the device disconnects for {string}',
  phrasesOf(REASON_NAMES),
  choosing('reason', REASON_NAMES, async (rasta, reason) => {
    await rasta.expectNext(
      `a disconnection for "${reason}"`,
      [],
      { type: 'DiscReq', reason, cs: reason === 'wrong version' ? rasta.prober.setUpSn : undefined },
      { patienceMs: 2 * rasta.settings.maxAgeMs },
    );
  }),
);

const timedOut = (share: number): StepAction =>
  probing((rasta) => {
    const [{ maxAgeMs }, { toleranceMs }] = [rasta.settings, rasta];
    const limitsMs: Limits = [Math.max(0, share * maxAgeMs - 2 * toleranceMs), maxAgeMs + toleranceMs];
    return rasta.expect('a disconnection in its time', [
      { until: { type: 'DiscReq' }, name: 'time until the disconnection', limitsMs },
    ]);
  });

Then(
  'that was at Tmax',
  'From the last fresh confirmation: no later than its tolerance allows, and no sooner than twice that.',
  timedOut(1),
);

Then(
  'that was between half of Tmax and Tmax',
  'The same, for a device that may count the age of a PDU twice, as the SBB stack does.',
  timedOut(0.5),
);

Then(
  'the device sends nothing more in that connection',
  'For twice Th, once its tolerance has passed.',
  probing(async (rasta) => {
    const quietMs = rasta.markMs + rasta.toleranceMs;
    await rasta.rig.wait(2 * rasta.settings.heartbeatMs + rasta.toleranceMs);
    await rasta.expect('silence', [
      { never: { type: { not: 'ConnReq' }, since: { between: [quietMs + 0.001, null] } } },
    ]);
  }),
);

const keepsToWindow = (hasMessages: boolean): StepAction =>
  probing(async (rasta) => {
    const { prober, settings } = rasta;
    await rasta.fallInStep();
    const { cs } = prober.last!;
    prober.alter = (pdu) => ({ ...pdu, cs });
    for (let count = 0; hasMessages && count < settings.window + 2; count++)
      prober.send(Buffer.from([count]));
    await rasta.rig.wait((settings.window + 2) * settings.heartbeatMs + rasta.toleranceMs);
    // With its window full, the device may time out and ask for a new connection.
    const count = { type: { not: { oneOf: ['DiscReq', 'ConnReq'] } } };
    await rasta.expect('the room to be filled, and no more', [
      { count, name: 'PDUs sent without a confirmation', limits: [settings.window, settings.window] },
    ]);
  });

Then(
  'unconfirmed, the device fills that room and sends no more',
  'The rig confirms time stamps, but no further number, for two heartbeats longer than that takes.',
  keepsToWindow(false),
);

Then(
  'unconfirmed, the device fills that room with echoes and sends no more',
  'The same, after two messages more than there is room for.',
  keepsToWindow(true),
);

Then(
  'the device confirms a burst of MWA heartbeats at once',
  'Within its tolerance, and so well before its own next heartbeat.',
  probing(async (rasta) => {
    let last = await rasta.fallInStep();
    for (let count = 1; count < rasta.settings.confirmAfter; count++) last = rasta.prober.heartbeat();
    // A heartbeat of the rig's that crossed the device's counts towards MWA as well.
    const confirming = { cs: { from: last - 1, modulus: WRAP } };
    const timing: Timing = { name: 'time until the confirmation', limitsMs: [null, rasta.toleranceMs] };
    await rasta.expectNext('a confirmation', confirming, { type: 'Heartbeat' }, { timing });
  }),
);
