import { conclude } from '../runner/conclusion.js';
import { terminalOperator } from '../runner/operator.js';
import { showProgress } from '../runner/progress.js';
import type { Run } from '../runner/run.js';
import { prepare, type SelectingOptions } from './prepare.js';

interface Options extends SelectingOptions {
  out?: string;
  seed: number;
  retryInconclusive: number;
  report: boolean;
  operator?: string;
  unattended?: boolean;
}

export default async function run(features: string[], options: Options): Promise<number> {
  const finish = ({ results }: Run): number =>
    (process.exitCode = conclude(results, conductor.folder!, { html: options.report }));
  const { engine, conductor } = await prepare(features, options, {
    seed: options.seed,
    out: options.out,
    operator: options.unattended ? undefined : terminalOperator(options.operator),
    onStart: showProgress,
    onAbandoned: finish,
  });
  await engine.perform(conductor, options.retryInconclusive);
  return finish(conductor.run!);
}
