import { stepGroup, timeInterval, type Rig } from 'safeside';
import { blockageOf, probe, type Probe } from '../bench/probes.js';
import { SETTLE_MS } from '../bench/responses.js';
import { endOfRound } from '../bench/rounds.js';
import { describe, type Sighting, type Train } from '../bench/train.js';
import { decodeStatus } from '../layouts.js';
import { LOOPS } from '../ring/figures.js';
import { TisScene } from './simulator.js';

export const steps = stepGroup('The bypass module');
const { When, Then } = steps;

const HOLD_TOLERANCE = 0.3;
const PROBE_MS = 10;

/** The probes that were fed while `during` ran. */
async function probed(
  rig: Rig,
  train: Train,
  periodMs: number,
  during: () => Promise<unknown>,
): Promise<Probe[]> {
  const { probes, stop, end } = probe(train, periodMs);
  await during();
  stop();
  await rig.wait(SETTLE_MS);
  end();
  return probes;
}

When(
  "the unit's transmitter sticks on for {int} % of its hold time",
  'Between two rounds. The step waits until it has come free.',
  async (rig, percent: number) => {
    const scene = TisScene.of(rig);
    const lengthMs = Math.max(1, Math.round((scene.figures.holdMs * percent) / 100));
    await scene.set({ 'jam-time': lengthMs });
    await scene.live(endOfRound);
    await scene.set({ jam: true }, 'the sticking of the transmitter');
    await rig.wait(lengthMs + 100);
    await scene.set({ jam: false, 'jam-time': 0 });
  },
);

Then(
  "when the unit's transmitter sticks on, it holds the ring for its hold time",
  'Frames that are for no car show how long each loop is blocked. It may be 30 % out.',
  async (rig) => {
    const scene = TisScene.of(rig);
    const { holdMs } = scene.figures;
    await scene.set({ jam: false });
    await scene.live(async (train) => {
      await endOfRound(train);
      await rig.wait(10);
      const probes = await probed(rig, train, Math.max(1, holdMs / 10), async () => {
        await rig.wait(holdMs);
        await scene.set({ jam: true }, 'the sticking of the transmitter');
        await rig.wait(3 * holdMs + 50);
      });
      for (const loop of LOOPS) {
        const heldMs = blockageOf(probes.filter((one) => one.loop === loop));
        if (typeof heldMs === 'string')
          await rig.backstage.expectNo(heldMs, `loop ${loop} to be held, and then freed`);
        else
          await rig.measured(
            `time that loop ${loop} was held`,
            heldMs,
            'ms',
            `${holdMs} ms ± ${HOLD_TOLERANCE * holdMs} ms`,
          );
      }
    });
  },
);

Then(
  'the unit only passes frames on for {int} cycles',
  'It sends nothing of its own, and every frame of a steady stream comes through.',
  (rig, cycles: number) =>
    TisScene.of(rig).live(async (train) => {
      let sightings: Sighting[] = [];
      const probes = await probed(
        rig,
        train,
        5 * PROBE_MS,
        async () => (sightings = await train.record(Math.max(1, cycles) * train.figures.cycleMs)),
      );
      const [own, lost] = [
        sightings.find(({ way }) => way === 'own'),
        probes.find(({ hasPassed }) => !hasPassed),
      ];
      await rig.backstage.expectNo(
        own ? `it sent ${describe(own)}` : lost && `a frame on loop ${lost.loop} did not come out`,
        'the unit only to pass frames on',
      );
    }),
);

Then(
  'the unit falls silent within {duration}, and is bypassed within {duration} more',
  'The first counts from the latest stimulus, and the second from its last frame.',
  (rig, silent: string, bypassed: string) => {
    const scene = TisScene.of(rig);
    const [silentMs, bypassedMs, { origin }] = [
      rig.milliseconds(silent),
      rig.milliseconds(bypassed),
      rig.backstage,
    ];
    return scene.live(async (train) => {
      let sightings: Sighting[] = [];
      const probes = await probed(
        rig,
        train,
        PROBE_MS,
        async () => (sightings = await train.record(silentMs + bypassedMs + 300)),
      );
      const last = sightings.filter(({ way }) => way === 'own').at(-1) ?? origin;
      await scene.within(
        'time until its last frame',
        timeInterval(Math.max(0, last.fromMs - origin.toMs), last.toMs - origin.fromMs),
        silentMs,
      );
      for (const loop of LOOPS) {
        const own = probes.filter((one) => one.loop === loop);
        const index = own.map(({ hasPassed }) => hasPassed).lastIndexOf(false);
        await rig.backstage.expectNo(
          own[index + 1] ? undefined : 'none did',
          `frames to pass on loop ${loop}`,
        );
        const lowMs = Math.max(0, (own[index]?.fromMs ?? 0) - last.toMs);
        await scene.within(
          `time from then until loop ${loop} is free`,
          timeInterval(lowMs, Math.max(lowMs, own[index + 1]!.toMs - last.fromMs)),
          bypassedMs,
        );
      }
    });
  },
);

Then(
  'the other end car takes over, and hears every car through the unit',
  'Both loops are cut at its other side, so that every frame must cross the bypass module.',
  (rig) =>
    TisScene.of(rig).live(async (train) => {
      const { partner, loops, figures } = train;
      const cuts = partner.number === 1 ? ['a1', 'b2'] : [`a${figures.cars - 1}`, `b${figures.cars}`];
      const unheard = new Set(
        train.cars.map(({ number }) => number).filter((number) => number !== partner.number),
      );
      for (const fibre of cuts) loops.cuts.add(fibre);
      partner.onLearn = (status) => decodeStatus(status).kind === 'failed' || unheard.delete(status[0]!);
      partner.station.standBy();
      await train.next(() => unheard.size === 0, figures.takeoverMs + 2 * figures.cycleMs);
      await rig.backstage.expectNo(
        unheard.size > 0 ? `it did not hear ${[...unheard].join(', ')}` : undefined,
        `car ${partner.number} to hear every car`,
      );
    }),
);
