// A stimulus every 10 ms, from the rig and from a loop in C, in turns.
import { udpResponder } from './devices.js';
import { compile, finish } from './programs.js';
import { report } from './report.js';
import { runScenario } from './rig.js';
import { medians, quantile } from './statistics.js';

const [PAIRS, TICKS, PERIOD_MS] = [5, 1000, 10];

async function theirs(ticker, device) {
  const { stdout } = await finish(ticker, [device.link.port, TICKS, PERIOD_MS]);
  return stdout.trim().split('\n').map(Number);
}

async function ours(device) {
  const { events } = await runScenario(
    [device],
    [
      `"U.question" is set ${TICKS} times, every ${PERIOD_MS} ms`,
      'I wait 100 ms',
      'I set "U.question" to 1',
      '"U.answer" becomes 1 within 5 s',
    ],
  );
  const stimuli = [...events].filter(({ type, safe }) => type === 'stimulus' && !safe).slice(0, -1);
  if (stimuli.length !== TICKS) throw new Error(`The journal has ${stimuli.length} of ${TICKS} stimuli.`);
  return stimuli.map(({ toMs, values }) => toMs - values['U.question']);
}

export default async function lateness() {
  const [ticker, device] = [compile('ticker'), await udpResponder()];
  const of = await medians(PAIRS, async () => ({
    c: quantile(await theirs(ticker, device), 0.99),
    own: quantile(await ours(device), 0.99),
  }));
  report(
    'latenessP99CMs',
    'Lateness of the loop in C, p99 (ms)',
    of(({ c }) => c),
  );
  report(
    'latenessP99Ms',
    "Lateness of the rig's stimulus, p99 (ms)",
    of(({ own }) => own),
  );
  report(
    'latenessP99VsC',
    "The rig's lateness over C's",
    of(({ c, own }) => own / c),
    { most: 2 },
  );
}
