import { allPaths, maskOf, stepGroup, timeInterval, type StepAction } from 'safeside';
import { ahead, connectionIn, isBehind, reasonIn, REASONS, VERSION } from 'safeside/protocols';
import { choosing, describeAnswer, phrasesOf, probing, RastaScene } from './simulator.js';

export const steps = stepGroup('RaSTA connections');
const { Given, When, Then } = steps;

/** The rig's numbers wrap this soon after a connection is asked for. */
const BEFORE_WRAP = { numbers: 5, clockMs: 1000 };

Given(
  'a RaSTA connection',
  'In the role that the link gives the rig.',
  probing((scene) => scene.connect()),
);

Given(
  "a RaSTA connection in which the rig's {string} will soon wrap",
  'One of `sequence numbers`, `clock`.',
  choosing('count', { 'sequence numbers': true, clock: false }, async (scene, isNumbers) => {
    // A device that is the client says when it begins.
    if (!isNumbers) await scene.connect().then(() => scene.hangUp());
    if (!isNumbers) scene.prober.clockOffsetMs = 2 ** 32 - BEFORE_WRAP.clockMs - scene.rig.now();
    await scene.connect(isNumbers ? 2 ** 32 - BEFORE_WRAP.numbers : undefined);
  }),
);

Given(
  'a RaSTA connection in which the rig has room for {int} PDUs',
  'It says so as it is set up.',
  probing((scene, window: number) => {
    Object.assign(scene.settings, { window, confirmAfter: 1 });
    return scene.connect();
  }),
);

When(
  'the rig offers the RaSTA version {string}',
  'In its request or its response. It waits for the connection or a refusal.',
  probing(async (scene, version: string) => {
    const { prober } = scene;
    prober.offer(version.padStart(4, '0').slice(0, 4));
    await scene.open(
      () => prober.isUp || (prober.state === 'closed' && scene.news.some(({ type }) => type === 'DiscReq')),
    );
  }),
);

When('the rig closes the connection', 'At the request of its user.', (rig) => {
  const scene = RastaScene.of(rig);
  rig.backstage.mark('the disconnection');
  scene?.hangUp();
  scene?.mark();
});

When(
  'the rig falls silent',
  'Just after it has confirmed a heartbeat.',
  probing(async (scene) => {
    await scene.fallInStep();
    scene.prober.alter = () => undefined;
  }),
);

When(
  'the rig goes on confirming one time stamp',
  'Its PDUs are sound, but seem older and older.',
  probing(async (scene) => {
    await scene.fallInStep();
    const { cts } = scene.prober.last!;
    scene.prober.alter = (pdu) => ({ ...pdu, cts });
  }),
);

When(
  'RaSTA channel {int} is lost',
  'Both ways. A link of one channel is inconclusive.',
  probing((scene, channel: number) => {
    if (scene.settings.channels < Math.max(2, channel))
      scene.rig.backstage.doubt('The link has too few channels to lose this one.');
    scene.prober.channels &= ~maskOf([channel]);
    scene.mark();
  }),
);

Then(
  "the device's part of the set-up is well formed",
  'Its version, its buffer, its reserved bytes and its first number.',
  probing((scene) => {
    const { number, type, body, cts, datagram } = scene.news.find((pdu) => pdu.type.startsWith('Conn'))!;
    const { version, window } = connectionIn(body);
    const flaw =
      (version < VERSION && `its version is ${version}`) ||
      (window < 2 && `it has room for ${window} PDUs`) ||
      ([...body.subarray(6), ...datagram.subarray(2, 4)].some(Boolean) && 'its reserved bytes are not 0') ||
      (type === 'ConnReq' && cts !== 0 && 'its request confirms a time stamp') ||
      (number !== 0 && `its first datagram has the number ${number}`);
    return scene.expectNo(flaw, `a well-formed ${type}`);
  }),
);

Then(
  'the connection stands',
  'The device confirms a new heartbeat.',
  probing((scene) => scene.expectAlive()),
);

Then(
  'the connection stands for {duration}, and nothing is lost',
  'No request for retransmission comes, and the numbers of the PDUs have no gap.',
  probing(async (scene, duration: string) => {
    await scene.rig.wait(duration);
    const { news } = scene;
    const odd = news.find(({ type }) => type === 'RetrReq' || type === 'DiscReq');
    const gap = news.find(({ sn }, index) => index > 0 && ahead(sn, news[index - 1]!.sn) !== 1);
    await scene.expectNo(
      (odd && describeAnswer(odd)) || (gap && `its ${gap.type} was out of sequence`),
      'an undisturbed connection',
    );
    await scene.expectAlive();
  }),
);

Then(
  'the device sends at least every Th for {duration}, on every channel',
  'The longest gap may be longer by its tolerance.',
  probing(async (scene, duration: string) => {
    const { rig, settings, toleranceMs } = scene;
    await scene.fallInStep();
    const first = scene.prober.seen.at(-1)!;
    await rig.wait(duration);
    const all = [first, ...scene.news, { sinceMs: rig.now(), atMs: rig.now(), channels: 0 }];
    const longest = (gap: (after: (typeof all)[number], before: (typeof all)[number]) => number): number =>
      Math.max(...all.slice(1).map((pdu, index) => gap(pdu, all[index]!)));
    const value = timeInterval(
      longest((a, b) => a.sinceMs - b.atMs),
      longest((a, b) => a.atMs - b.sinceMs),
    );
    await rig.measured(
      'longest time without a PDU',
      value,
      'ms',
      `at most ${settings.heartbeatMs + toleranceMs} ms`,
    );
    const isShort = all.slice(0, -2).some(({ channels }) => channels !== allPaths(settings.channels));
    await scene.expectNo(isShort && 'one did not', 'each datagram to come, unchanged, on every channel');
  }),
);

const REASON_NAMES = Object.fromEntries(
  REASONS.filter((reason) => reason !== 'unused').map((reason) => [reason, reason]),
);

Then(
  'the device disconnects for {string}',
  phrasesOf(REASON_NAMES),
  choosing('reason', REASON_NAMES, async (scene, reason) => {
    const pdu = await scene.next(() => false, 2 * scene.settings.maxAgeMs);
    await scene.expectNo(
      !(pdu && reasonIn(pdu.body) === reason) && describeAnswer(pdu),
      `a disconnection for "${reason}"`,
    );
  }),
);

const timedOut = (share: number): StepAction =>
  probing((scene) => {
    const [{ maxAgeMs }, { toleranceMs }] = [scene.settings, scene];
    const pdu = scene.news.find(({ type }) => type === 'DiscReq')!;
    return scene.measure(
      'time until the disconnection',
      pdu,
      share * maxAgeMs - 2 * toleranceMs,
      maxAgeMs + toleranceMs,
    );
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
  probing(async (scene) => {
    await scene.rig.wait(2 * scene.settings.heartbeatMs + scene.toleranceMs);
    const late = scene.news.find(
      ({ type, sinceMs }) => type !== 'ConnReq' && sinceMs > scene.markMs + scene.toleranceMs,
    );
    await scene.expectNo(late && describeAnswer(late), 'silence');
  }),
);

const keepsToWindow = (hasMessages: boolean): StepAction =>
  probing(async (scene) => {
    const { prober, settings } = scene;
    await scene.fallInStep();
    const { cs } = prober.last!;
    prober.alter = (pdu) => ({ ...pdu, cs });
    for (let count = 0; hasMessages && count < settings.window + 2; count++)
      prober.send(Buffer.from([count]));
    await scene.rig.wait((settings.window + 2) * settings.heartbeatMs + scene.toleranceMs);
    // With its window full, the device may time out and ask for a new connection.
    const count = scene.news.filter(({ type }) => type !== 'DiscReq' && type !== 'ConnReq').length;
    await scene.rig.measured(
      'PDUs sent without a confirmation',
      count,
      '',
      `between ${settings.window} and ${settings.window}`,
    );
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
  probing(async (scene) => {
    let last = await scene.fallInStep();
    for (let count = 1; count < scene.settings.confirmAfter; count++) last = scene.prober.heartbeat();
    // A heartbeat of the rig's that crossed the device's counts towards MWA as well.
    const pdu = await scene.next(({ cs }) => !isBehind(cs, last - 1));
    await scene.expectNo(pdu?.type !== 'Heartbeat' && describeAnswer(pdu), 'a confirmation', 'wait');
    await scene.measure('time until the confirmation', pdu!, 0, scene.toleranceMs);
  }),
);
