// A full 1 Mbit/s bus. Each frame must be in the journal, with the right value for each of its signals.
import { SampleReader } from '../../rig/core/journal/journal.js';
import { CAN_SIGNALS, canBus, MESSAGES } from './devices.js';
import { report } from './report.js';
import { runScenario } from './rig.js';
import { quantile } from './statistics.js';

const [RATE, SECONDS] = [8000, 10];

export default async function can() {
  const sent = RATE * SECONDS;
  const device = await canBus(RATE, sent, { 'max-gap': '1 s' });
  const { events } = await runScenario(
    [device],
    [
      ...Object.keys(device.signals).map(
        (name) => `"C.${name}" is at least -40${name.startsWith('current') ? ' A' : ''}`,
      ),
      `"C.state0" stays at most 250 for ${SECONDS - 2} s`,
      'I wait 2 s',
    ],
  );

  const [samples, journalled, decodedMs] = [new SampleReader(), new Set(), new Map()];
  for (const event of events) {
    if (event.type === 'frame' && event.direction === 'rx')
      journalled.add(parseInt(event.hex.slice(16, 24), 16));
    if (event.type !== 'look') continue;
    const { values } = samples.read(event);
    const index = Number(/\d+$/.exec(event.source)[0]);
    const number = values[`C.number${index}`];
    const isRight = Object.entries(CAN_SIGNALS).every(
      ([name, { at }]) => values[`C.${name}${index}`] === at(number),
    );
    if (isRight && number % MESSAGES === index && journalled.has(number)) decodedMs.set(number, event.t);
  }
  const lagsMs = [...decodedMs].map(([number, timeMs]) => timeMs - (1000 * number) / RATE);
  // The bus's own seconds are known to a batch, which is less than the rounding.
  report(
    'canFramesPerS',
    'CAN frames a second, decoded and journalled',
    100 * Math.round(decodedMs.size / (await device.sentS()) / 100),
    { least: RATE },
  );
  report('canFramesLost', 'Frames lost or decoded wrongly', sent - decodedMs.size, { most: 0 });
  report(
    'canLagP99Ms',
    'How far the rig is behind the bus, p99 (ms)',
    quantile(lagsMs, 0.99) - quantile(lagsMs, 1 / lagsMs.length),
  );
}
