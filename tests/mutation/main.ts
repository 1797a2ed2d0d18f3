// `npm run mutation`: how many of Stryker's mutants of the reference devices the Gherkin suites kill.
import { writeFileSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { packageFile } from '../../dist/rig/core/files/package-files.js';
import { catalogue, catalogued } from '../../dist/runner/catalogue.js';
import { Campaign } from './campaign.js';
import { Memory } from './memory.js';
import { instrument, sampleOf } from './mutants.js';
import { lineOf, reportOf, scoreOf, type SystemResult } from './report.js';
import { findSystems, type System } from './systems.js';
import { WorkerHandle } from './worker-handle.js';

const TARGET = 0.85;

function counting(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1 up.');
  return Number(text);
}

const options = new Command('npm run mutation --')
  .option('--seed <n>', 'draws the sample', counting, 1)
  .option('--sample <n>', 'mutants for each system', counting, 40)
  .addOption(new Option('--suite <names...>', 'only the systems that these test').choices(catalogued))
  .option('--workers <n>', 'processes that run scenarios', counting, 2)
  .option('--incremental', 'does not repeat a scenario that passed the same mutant in an earlier run')
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse()
  .opts();

const isChosen = ({ references }: System): boolean =>
  catalogue.some(
    ({ suite, kinds }) =>
      (options.suite ?? catalogued).includes(suite) && references.some(({ kind }) => kinds.includes(kind)),
  );

const outFile = (name: string): string => packageFile('reports', 'runs', 'mutation', name);
const workers = Array.from({ length: options.workers }, () => new WorkerHandle());
const systems: SystemResult[] = [];
try {
  for (const system of (await findSystems()).filter(isChosen)) {
    const { mutants, code } = await instrument(system);
    console.error(`${system.name}: ${mutants.length} mutants in ${system.files.length} files`);
    const memory = new Memory(outFile(`${system.name}.memory.json`), options.incremental);
    const results = await new Campaign(system, code, memory, workers).run(
      sampleOf(mutants, options.seed, options.sample),
      (result) => console.error(`  ${lineOf(result)}`),
    );
    systems.push({ system: system.name, population: mutants.length, results });
    writeFileSync(
      outFile(`${system.name}.seed-${options.seed}.json`),
      JSON.stringify(systems.at(-1), null, 1),
    );
  }
  console.log(reportOf(systems));
  process.exitCode = scoreOf(systems.flatMap(({ results }) => results)) >= TARGET ? 0 : 1;
} catch (error) {
  console.error(`Nothing was measured: ${error.message}`);
  process.exitCode = 3;
} finally {
  for (const worker of workers) worker.stop();
}
