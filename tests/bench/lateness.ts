// A stimulus every 10 ms, from the rig and from a loop in C, in turns.
import { udpResponder } from './devices.js';
import { compile, finish, here } from './programs.js';
import { report } from './report.js';
import { runScenario } from './rig.js';
import { medians, quantile, range } from './statistics.js';

const [PAIRS, TICKS, PERIOD_MS] = [5, 1000, 10];

async function inC(ticker, device) {
  const { stdout } = await finish(ticker, [device.link.port, TICKS, PERIOD_MS]);
  return stdout.trim().split('\n').map(Number);
}

async function stimuliOf(device, step, nodeArgs) {
  const proof = ['I set "U.question" to 0', '"U.answer" becomes 0 within 5 s'];
  const { events, stderr } = await runScenario([device], [step, 'I wait 100 ms', ...proof], nodeArgs);
  const stimuli = [...events].filter(({ type, values }) => type === 'stimulus' && values['U.question'] > 0);
  if (stimuli.length !== TICKS) throw new Error(`The journal has ${stimuli.length} of ${TICKS} stimuli.`);
  return { stimuli, stderr };
}

/** A cycle that the rig skipped counts as late until the next frame. */
async function inCycle(device) {
  const cyclic = structuredClone(device);
  cyclic.link.telegrams.ask.every = `${PERIOD_MS} ms`;
  const { stimuli, stderr } = await stimuliOf(cyclic, `"U.question" counts to ${TICKS}`, [
    '--import',
    here('first-beat.mjs'),
  ]);
  const beatMs = Number(/^due (\S+)/m.exec(stderr)[1]);
  const cycleOf = ({ fromMs }) => Math.floor((fromMs - beatMs) / PERIOD_MS + 1e-6);
  return range(TICKS).map((tick) => {
    const cycle = cycleOf(stimuli[0]) + tick;
    return stimuli.find((one) => cycleOf(one) >= cycle).toMs - (beatMs + cycle * PERIOD_MS);
  });
}

async function fromStep(device) {
  const { stimuli } = await stimuliOf(device, `"U.question" is set ${TICKS} times, every ${PERIOD_MS} ms`);
  return stimuli.map(({ toMs, values }) => toMs - values['U.question']);
}

export default async function lateness() {
  const [ticker, device] = [compile('ticker'), await udpResponder()];
  const p99 = (latesMs) => quantile(latesMs, 0.99);
  const of = await medians(PAIRS, async () => ({
    c: p99(await inC(ticker, device)),
    own: p99(await inCycle(device)),
  }));
  report(
    'latenessP99CMs',
    'Lateness of the loop in C, p99 (ms)',
    of(({ c }) => c),
  );
  report(
    'latenessP99Ms',
    "Lateness of the rig's cyclic stimulus, p99 (ms)",
    of(({ own }) => own),
  );
  report(
    'latenessP99VsC',
    "The rig's lateness over C's",
    of(({ c, own }) => own / c),
    { most: 2 },
  );
  report(
    'stepLatenessP99Ms',
    'Lateness of a stimulus that a step waits for and sets, p99 (ms)',
    p99(await fromStep(device)),
  );
}
