// Steps of the train information system: the bypass module.
import { formatDuration, stepGroup, type MessageMark, type Rig, type Timing } from 'safeside';
import { blockageOf, PROBE, probe, type Probe } from '../bench/probes.js';
import { rulesOfPassing, SETTLE_MS } from '../bench/responses.js';
import { endOfRound } from '../bench/rounds.js';
import type { Sighting, Train } from '../bench/train.js';
import { decodeStatus } from '../layouts.js';
import { LOOPS } from '../ring/figures.js';
import { TisSimulator } from './simulator.js';

export const steps = stepGroup('The bypass module');
const { When, Then } = steps;

const PROBE_MS = 10;

/** The probes that were fed while `during` ran, and the mark before them. */
function probed(
  rig: Rig,
  train: Train,
  periodMs: number,
  during: () => Promise<unknown>,
): Promise<{ probes: Probe[]; since: MessageMark }> {
  return train.listen(async (since) => {
    const { probes, stop, end } = probe(train, periodMs);
    await during();
    stop();
    await rig.wait(SETTLE_MS);
    end();
    return { probes, since };
  });
}

When(
  "the unit's transmitter sticks on for {int} % of its hold time",
  'Between two rounds. The step waits until it has come free.',
  async (rig, percent: number) => {
    const unit = rig.use(TisSimulator);
    const lengthMs = Math.max(1, Math.round((unit.figures.holdMs * percent) / 100));
    await unit.set({ 'jam-time': lengthMs });
    await unit.live(endOfRound);
    await unit.set({ jam: true }, 'the sticking of the transmitter');
    await rig.wait(lengthMs + 100);
    await unit.set({ jam: false, 'jam-time': 0 });
  },
);

Then(
  "when the unit's transmitter sticks on, it holds the ring for its hold time",
  'Frames that are for no car show how long each loop is blocked. It may be out by its tolerance.',
  async (rig) => {
    const unit = rig.use(TisSimulator);
    const { holdMs } = unit.figures;
    await unit.set({ jam: false });
    await unit.live(async (train) => {
      await endOfRound(train);
      await rig.wait(10);
      const { probes } = await probed(rig, train, holdMs > 40 ? holdMs / 20 : holdMs / 40, async () => {
        await rig.wait(holdMs);
        await unit.set({ jam: true }, 'the sticking of the transmitter');
        await rig.wait(3 * holdMs + 50);
      });
      for (const loop of LOOPS) {
        const heldMs = blockageOf(probes.filter((one) => one.loop === loop));
        if (typeof heldMs === 'string')
          await rig.fact(false, `loop ${loop} to be held, and then freed`, heldMs);
        else
          await rig.measured(
            `time that loop ${loop} was held`,
            heldMs,
            'ms',
            `${holdMs} ms ± ${unit.monitor.allowed.holdMs[1] - holdMs} ms`,
          );
      }
    });
  },
);

Then(
  'the unit only passes frames on for {int} cycles',
  'It sends nothing of its own, and every frame of a steady stream comes through.',
  (rig, cycles: number) =>
    rig.use(TisSimulator).live(async (train) => {
      const { since } = await probed(rig, train, 5 * PROBE_MS, () =>
        rig.wait(Math.max(1, cycles) * train.figures.cycleMs),
      );
      await rig.sequence(since, 'the unit only to pass frames on', [
        { never: { way: 'own' } },
        ...rulesOfPassing(rig.now(), PROBE),
      ]);
    }),
);

Then(
  'the unit falls silent within {duration}, and is bypassed within {duration} more',
  'The first counts from the latest stimulus, and the second from its last frame.',
  (rig, silent: string, bypassed: string) => {
    const unit = rig.use(TisSimulator);
    const [silentMs, bypassedMs, { origin }] = [rig.milliseconds(silent), rig.milliseconds(bypassed), rig];
    return unit.live(async (train) => {
      let last: Sighting | undefined;
      const stop = train.watch((sighting) => sighting.way === 'own' && (last = sighting));
      const { probes, since } = await probed(rig, train, PROBE_MS, () =>
        rig.wait(silentMs + bypassedMs + 300),
      );
      stop();
      const timing = { name: 'time until its last frame', limitsMs: [null, silentMs] } satisfies Timing;
      await rig.sequence(
        { ...since, fromMs: origin.fromMs, slackMs: origin.toMs - origin.fromMs },
        'the unit to fall silent',
        [last ? { until: { way: 'own' }, isLast: true, ...timing } : { never: { way: 'own' } }],
      );
      const { fromMs, toMs } = last ?? origin;
      const due = probes.find((one) => one.fromMs > toMs + bypassedMs);
      if (!due) return rig.doubt('The rig fed the unit no frame after the time for its bypass.');
      await rig.sequence(
        due.mark!,
        `every frame to pass from ${formatDuration(bypassedMs)} after its last`,
        rulesOfPassing(rig.now(), PROBE),
      );
      if (probes.findLast((one) => !one.hasPassed && one.toMs > fromMs + bypassedMs - PROBE_MS))
        rig.doubt('The unit was bypassed too near its limit to tell.');
    });
  },
);

Then(
  'the other end car takes over, and hears every car through the unit',
  'Both loops are cut at its other side, so that every frame must cross the bypass module.',
  (rig) =>
    rig.use(TisSimulator).live(async (train) => {
      const { partner, loops, figures } = train;
      const cuts = partner.number === 1 ? ['a1', 'b2'] : [`a${figures.cars - 1}`, `b${figures.cars}`];
      const unheard = new Set(
        train.cars.map(({ number }) => number).filter((number) => number !== partner.number),
      );
      for (const fibre of cuts) loops.cuts.add(fibre);
      partner.onLearn = (status) => decodeStatus(status).kind === 'failed' || unheard.delete(status[0]!);
      partner.station.standBy();
      const read = (): string => [...unheard].join(', ') || 'none';
      const signal = rig.use(TisSimulator).derive('unheard-cars', {
        type: 'text',
        label: `the cars that car ${partner.number} has not heard`,
        read,
      });
      await rig.within(figures.takeoverMs + 2 * figures.cycleMs, [signal, 'none']);
    }),
);
