// The intervals that the rig reports for a device's response times, against the kernel's own stamps.
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { captured } from './capture.js';
import { udpResponder } from './devices.js';
import { start } from './programs.js';
import { report, shownShare } from './report.js';
import { runScenario } from './rig.js';
import { median, range } from './statistics.js';

const RESPONSES = 5000;
/** Counted from the field after the program's name. */
const RT_PRIORITY_FIELD = 37;

async function responses(device) {
  const { port } = device.link;
  const { result, datagrams } = await captured(port, () =>
    runScenario(
      [device],
      ['I wait 100 ms', `"U.answer" follows "U.question" ${RESPONSES} times, 0 ms apart`],
    ),
  );
  const stampsS = (end) =>
    new Map(
      datagrams
        .filter((one) => one[end].endsWith(`:${port}`))
        .map(({ payload, timeS }) => [payload.readUInt32BE(), timeS]),
    );
  const [askedS, answeredS] = [stampsS('to'), stampsS('from')];
  const sentS = new Map(
    readFileSync(device.timesFile, 'utf8')
      .split('\n')
      .map((line) => line.split(' ').map(Number)),
  );
  const outcomes = [...result.events].filter(({ type }) => type === 'outcome');
  if (outcomes.length !== RESPONSES)
    throw new Error(`The journal has ${outcomes.length} of ${RESPONSES} outcomes.`);
  return outcomes.map(({ outcome }, index) => {
    // The kernel stamps an answer before it puts that into the rig's socket, where it is once `sendto` has returned.
    const [stampedMs, sentMs] = [answeredS, sentS].map(
      (timesS) => 1000 * (timesS.get(index + 1) - askedS.get(index + 1)),
    );
    if (Number.isNaN(stampedMs + sentMs)) throw new Error(`A packet of response ${index + 1} was missed.`);
    const [low, high] = outcome.measurements[0].value;
    return {
      widthMs: high - low,
      truthMs: sentMs - stampedMs,
      missMs: Math.max(0, low - sentMs, stampedMs - high),
    };
  });
}

/** The load would inherit a real-time policy, and starve every other program for minutes. */
function refuseRealTime() {
  const stat = existsSync('/proc/self/stat') ? readFileSync('/proc/self/stat', 'utf8') : '';
  if (Number(stat.split(') ').at(-1).split(' ')[RT_PRIORITY_FIELD]) > 0)
    throw new Error('It loads every core, so run it without chrt.');
}

export default async function intervals() {
  refuseRealTime();
  const device = await udpResponder();
  const unloaded = await responses(device);
  range(availableParallelism()).forEach(() => start(process.execPath, ['-e', 'for (;;);']));
  const loaded = await responses(device);

  const missesMs = [...unloaded, ...loaded].map(({ missMs }) => missMs);
  const widthMs = (some) => Number(median(some.map(({ widthMs }) => widthMs)).toFixed(1));
  report(
    'intervalCoverage',
    "Share of response times that lie in the rig's interval",
    missesMs.filter((missMs) => missMs === 0).length / missesMs.length,
    { least: 0.999, show: shownShare },
  );
  report('intervalWorstMissMs', 'Furthest that one lies outside (ms)', Math.max(...missesMs));
  report(
    'intervalTruthWidthMs',
    'Median width of a true time (ms)',
    Number(median(unloaded.map(({ truthMs }) => truthMs)).toFixed(3)),
  );
  report('intervalWidthMs', 'Median width of an interval (ms)', widthMs(unloaded), { most: 1 });
  report('intervalWidthLoadedMs', 'The same with every core loaded (ms)', widthMs(loaded));
}
