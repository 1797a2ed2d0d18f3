// A stimulus every 10 ms, from the rig and from a loop in C, in turns. The kernel's stamps say when each left.
import { captured } from './capture.js';
import { udpResponder } from './devices.js';
import { compile, finish, here } from './programs.js';
import { report } from './report.js';
import { runScenario } from './rig.js';
import { medians, quantile, range } from './statistics.js';

const [PAIRS, TICKS, PERIOD_MS] = [5, 1000, 10];

/** The datagrams that went to the device during `action`, and what that gave. */
async function sentTo({ link: { port } }, action) {
  const { result, datagrams } = await captured(port, action);
  const sent = datagrams
    .filter(({ to }) => to.endsWith(`:${port}`))
    .map(({ payload, timeS }) => ({ value: payload.readUInt32BE(), wallMs: 1000 * timeS }));
  if (sent.length < TICKS) throw new Error(`tcpdump saw ${sent.length} of ${TICKS} datagrams.`);
  return { result, sent };
}

/** A cycle that was skipped counts as late until the next datagram. */
const latesOfCycle = (sent, firstDueMs) =>
  range(TICKS).map((tick) => {
    const dueMs = firstDueMs + tick * PERIOD_MS;
    return sent.find(({ wallMs }) => wallMs >= dueMs).wallMs - dueMs;
  });

async function inC(ticker, device) {
  const { result, sent } = await sentTo(device, () => finish(ticker, [device.link.port, TICKS, PERIOD_MS]));
  return latesOfCycle(sent, Number(result.stdout));
}

async function fromRig(device, step) {
  const proof = ['I set "U.question" to 0', '"U.answer" becomes 0 within 5 s'];
  const { result, sent } = await sentTo(device, () =>
    runScenario([device], [step, 'I wait 100 ms', ...proof], ['--import', here('schedule.mjs')]),
  );
  const stimuli = [...result.events].filter(
    ({ type, values }) => type === 'stimulus' && values['U.question'],
  );
  if (stimuli.length !== TICKS) throw new Error(`The journal has ${stimuli.length} of ${TICKS} stimuli.`);
  const told = (name) => Number(RegExp(`^${name} (\\S+)`, 'm').exec(result.stderr)?.[1]);
  return { sent, zeroMs: told('zero'), firstDueMs: told('due') };
}

async function inCycle(device) {
  const cyclic = structuredClone(device);
  cyclic.link.telegrams.ask.every = `${PERIOD_MS} ms`;
  const { sent, zeroMs, firstDueMs } = await fromRig(cyclic, `"U.question" counts to ${TICKS}`);
  return latesOfCycle(sent, zeroMs + firstDueMs);
}

async function fromStep(device) {
  const { sent, zeroMs } = await fromRig(device, `"U.question" is set ${TICKS} times, every ${PERIOD_MS} ms`);
  return sent.filter(({ value }) => value > 0).map(({ value, wallMs }) => wallMs - zeroMs - value);
}

export default async function lateness() {
  const [ticker, device] = [compile('ticker'), await udpResponder()];
  const of = await medians(PAIRS, async () => ({ c: await inC(ticker, device), own: await inCycle(device) }));
  const p99 = (latesMs) => quantile(latesMs, 0.99);
  for (const percent of [50, 99]) {
    const late = (side) => of((pair) => quantile(pair[side], percent / 100));
    report(`latenessP${percent}CMs`, `Lateness of the loop in C, p${percent} (ms)`, late('c'));
    report(`latenessP${percent}Ms`, `Lateness of the rig's cyclic stimulus, p${percent} (ms)`, late('own'));
  }
  report(
    'latenessP99VsC',
    "The rig's p99 over C's",
    of(({ c, own }) => p99(own) / p99(c)),
    { most: 2 },
  );
  report(
    'stepLatenessP99Ms',
    'Lateness of a stimulus that a step waits for and sets, p99 (ms)',
    p99(await fromStep(device)),
  );
}
