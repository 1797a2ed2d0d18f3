// How many of the seeded defects of safety requirements exploration finds, with no written scenario.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { loadAllSystems } from '../../dist/rig/core/shipped-systems.js';
import { kinds } from '../../dist/rig/device/kinds.js';
import { catalogue, catalogued } from '../../dist/runner/catalogue.js';
import { Processes } from '../../dist/runner/exploration/worker-pools.js';

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string', default: '200' }, only: { type: 'string', default: '' } },
  allowPositionals: true,
});
const [mostRuns, suites] = [Number(values.runs), positionals.length > 0 ? positionals : catalogued];

await loadAllSystems();
const defects = kinds.all().flatMap(({ name: kind, defects = {} }) =>
  Object.entries(defects).flatMap(([defect, { requirement }]) => {
    const { suite, concern } = catalogue.find(({ id }) => id === requirement);
    const isChosen =
      concern === 'safety' && suites.includes(suite) && RegExp(values.only).test(`${kind} ${defect}`);
    return isChosen ? [{ suite, kind, defect, runs: undefined }] : [];
  }),
);

const [folder, processes] = [mkdtempSync(join(tmpdir(), 'safeside-defects-')), new Processes()];

async function search(one) {
  const { kind, defect } = one;
  const profile = join(folder, `${kind}-${defect}.yaml`);
  writeFileSync(profile, JSON.stringify({ version: 1, devices: { D: { kind, emulated: true, defect } } }));
  for (let seed = 1; seed <= mostRuns && !one.runs; seed++) {
    const { breach, trouble } = await processes.perform({ profile, job: { device: 'D', seed } });
    if (trouble) throw new Error(`${kind} ${defect}, seed ${seed}: ${trouble}`);
    if (breach) Object.assign(one, { runs: seed, rule: breach.rule });
  }
  console.error(`${kind} ${defect}: ${one.runs ? `run ${one.runs}. ${one.rule}` : 'MISSED'}`);
}

try {
  const waiting = defects.values();
  const lane = async () => {
    for (const one of waiting) await search(one);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, lane));
} finally {
  processes.close();
  rmSync(folder, { recursive: true, force: true });
}

function row(name, some) {
  const runs = some.flatMap((one) => one.runs ?? []).sort((a, b) => a - b);
  const within = (count) => runs.filter((one) => one <= count).length;
  const share = `${runs.length} (${Math.round((100 * runs.length) / some.length)} %)`;
  return `| ${[name, some.length, within(10), share, runs[Math.floor(runs.length / 2)] ?? '-'].join(' | ')} |`;
}

console.log(`| Suite | Defects | Found in 10 runs | Found in ${mostRuns} | Median runs to find |`);
console.log('|---|---|---|---|---|');
for (const suite of suites) {
  const some = defects.filter((one) => one.suite === suite);
  if (some.length > 0) console.log(row(suite, some));
}
console.log(row('all', defects));
