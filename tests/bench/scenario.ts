// One shipped scenario on the emulated bench, from the command to its verdict.
import { readFileSync } from 'node:fs';
import { here, start } from './programs.js';
import { report } from './report.js';
import { folderWith, MAIN } from './rig.js';
import { medians } from './statistics.js';

const ROUNDS = 5;
const FEATURE = here('../../features/point-machine/obstruction.feature');

async function verdictS(args) {
  const firstRow =
    readFileSync(FEATURE, 'utf8')
      .split('\n')
      .findIndex((line) => line.includes('Examples:')) + 3;
  const [cwd, startMs] = [folderWith(), performance.now()];
  const run = start(process.execPath, [MAIN, 'run', `${FEATURE}:${firstRow}`, ...args], { cwd });
  while (!(await run.line()).includes('Verdict: pass'));
  const takenS = (performance.now() - startMs) / 1000;
  await run.done();
  return takenS;
}

export default async function scenario() {
  const of = await medians(ROUNDS, async () => ({
    bare: await verdictS(['--no-report']),
    full: await verdictS([]),
  }));
  report(
    'scenarioS',
    'One scenario, from the command to its verdict (s)',
    of(({ bare }) => bare),
    { most: 1 },
  );
  report(
    'scenarioWithReportS',
    'The same with report.html (s)',
    of(({ full }) => full),
  );
}
