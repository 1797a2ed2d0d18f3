// The line simulation beside SUMO, in turns.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { finish, folder, here, need } from './programs.js';
import { report } from './report.js';
import { medians } from './statistics.js';
import { prepareSumo, sumoKm } from './sumo.js';

const PAIRS = 5;

/** 140 blocks of 250 m, 30 stops and 50 trains, all times `scale`. */
function loopOf(scale) {
  const [blocks, blockM] = [140 * scale, 250];
  const stops = Array.from({ length: 30 * scale }, (_, stop) => Math.floor((stop * 140) / 30));
  const stations = Object.fromEntries(stops.map((block) => [`Stop ${block}`, `${block * blockM} m`]));
  const file = join(folder, `loop-${scale}.yaml`);
  writeFileSync(
    file,
    JSON.stringify({
      version: 1,
      limit: '90 km/h',
      layout: { loop: `${blocks * blockM} m`, block: `${blockM} m`, stations },
    }),
  );
  return { blocks, blockM, stops, trains: 50 * scale, file };
}

async function ours({ file, trains, atc = '' }, hours = 1) {
  const args = ['--expose-gc', here('loop.mjs'), file, trains, hours, atc];
  const { stdout, processS } = await finish(process.execPath, args, { cwd: folder });
  return { ...JSON.parse(stdout), processS };
}

async function theirs(args) {
  const { stdout, processS } = await finish('sumo', [...args, '--verbose'], { cwd: folder });
  return { processS, simulatingS: Number(/Duration: ([\d.]+)s/.exec(stdout)[1]) };
}

export default async function line() {
  for (const program of ['sumo', 'netconvert']) need(program, 'sumo');
  const [loop, large] = [loopOf(1), loopOf(10)];
  const args = prepareSumo(folder, loop);
  const of = await medians(PAIRS, async () => ({
    sumo: await theirs(args),
    own: await ours(loop),
    tenfold: await ours(large),
    atc: await ours({ file: 'yamanote', trains: 50, atc: 'atc' }),
  }));

  report(
    'sumoS',
    'SUMO, simulating (s)',
    of(({ sumo }) => sumo.simulatingS),
  );
  report(
    'lineS',
    'Safeside, simulating (s)',
    of(({ own }) => own.simulatingS),
  );
  report(
    'lineVsSumo',
    "Times SUMO's speed",
    of(({ sumo, own }) => sumo.simulatingS / own.simulatingS),
    { least: 10 },
  );
  report(
    'lineProcessVsSumo',
    'The same for whole processes, with start-up',
    of(({ sumo, own }) => sumo.processS / own.processS),
  );
  report('sumoKm', 'Distance run in SUMO (train km)', Math.round(sumoKm(folder, args)));
  report('lineKm', 'Distance run in Safeside (train km)', Math.round(of(({ own }) => own.km)));
  report(
    'lineTenfold',
    'Time for ten times the trains and track, over that for one',
    of(({ own, tenfold }) => tenfold.simulatingS / own.simulatingS),
    { most: 12 },
  );
  report(
    'lineHeapGrowth',
    'Heap after 24 simulated hours, over that after 1',
    (await ours(loop, 24)).heapMb / of(({ own }) => own.heapMb),
    { most: 1.1 },
  );
  report(
    'fullAtcS',
    'Under Digital ATC, whole process (s)',
    of(({ atc }) => atc.processS),
  );
  report(
    'fullAtcVsSumo',
    "Times SUMO's speed, under Digital ATC",
    of(({ sumo, atc }) => sumo.simulatingS / atc.processS),
    { least: 0.2 },
  );
  report('fullAtcKm', 'Distance run under Digital ATC (train km)', Math.round(of(({ atc }) => atc.km)));
}
