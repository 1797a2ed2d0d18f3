// The line simulation beside SUMO, in turns.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findProgram } from '../support/needs.js';
import { folder, report } from './report.js';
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

function timed(command, args) {
  const startMs = performance.now();
  const output = execFileSync(command, args, { cwd: folder, encoding: 'utf8' });
  return { output, processS: (performance.now() - startMs) / 1000 };
}

function ours({ file, trains, atc = '' }, hours = 1) {
  const { output, processS } = timed(process.execPath, [
    '--expose-gc',
    fileURLToPath(new URL('loop.mjs', import.meta.url)),
    file,
    String(trains),
    String(hours),
    atc,
  ]);
  return { ...JSON.parse(output), processS };
}

function theirs(args) {
  const { output, processS } = timed('sumo', [...args, '--verbose']);
  return { processS, simulatingS: Number(/Duration: ([\d.]+)s/.exec(output)[1]) };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

if (!findProgram('sumo')) throw new Error("The benchmark needs Debian's sumo.");
const [loop, large] = [loopOf(1), loopOf(10)];
const args = prepareSumo(folder, loop);
const rounds = Array.from({ length: PAIRS }, () => ({
  sumo: theirs(args),
  own: ours(loop),
  tenfold: ours(large),
  atc: ours({ file: 'yamanote', trains: 50, atc: 'atc' }),
}));
const of = (pick) => median(rounds.map(pick));

console.log(
  `50 trains for an hour on a 35 km loop. Medians of ${PAIRS}, on ${cpus().length} × ${cpus()[0].model}, Node ${process.version}.`,
);
for (const [key, what] of [
  ['simulatingS', 'simulating'],
  ['processS', 'whole process'],
]) {
  report(
    `SUMO, ${what} (s)`,
    of(({ sumo }) => sumo[key]),
  );
  report(
    `Safeside, ${what} (s)`,
    of(({ own }) => own[key]),
  );
  report(
    `Times SUMO's speed, ${what}`,
    of(({ sumo, own }) => sumo[key] / own[key]),
    key === 'simulatingS' && { least: 10 },
  );
}
report('Distance run by SUMO (train km)', sumoKm(folder, args));
report('Distance run by Safeside (train km)', rounds[0].own.km);
report(
  'Time for ten times the trains and track, over that for one',
  of(({ own, tenfold }) => tenfold.simulatingS / own.simulatingS),
  { most: 12 },
);
report('Heap after 24 simulated hours, over that after 1', ours(loop, 24).heapMb / rounds[0].own.heapMb, {
  most: 1.1,
});
report(
  'Yamanote under Digital ATC, 50 trains, whole process (s)',
  of(({ atc }) => atc.processS),
);
report(
  "Times SUMO's speed, under Digital ATC",
  of(({ sumo, atc }) => sumo.simulatingS / atc.processS),
  { least: 0.2 },
);
report('Distance run under Digital ATC (train km)', rounds[0].atc.km);
