import type { Request } from '../reports/record.js';
import { InputError } from '../rig/core/input-error.js';
import { Resumption } from '../runner/campaign.js';
import { announce, conclude, signingKey } from '../runner/conclusion.js';
import { terminalOperator } from '../runner/operator.js';
import { showProgress } from '../runner/progress.js';
import { lockFolder } from '../runner/run-folder.js';
import { prepare, requestOf } from './prepare.js';

interface Options extends Request {
  out?: string;
  resume?: string | true;
  retryInconclusive: number;
  report: boolean;
  sign?: string;
  history?: string | false;
  operator?: string;
  unattended?: boolean;
}

async function resumptionOf({ resume, out }: Options): Promise<Resumption | undefined> {
  if (resume === undefined) return undefined;
  const folder = resume === true ? out : resume;
  if (folder === undefined || (out ?? folder) !== folder)
    throw new InputError(
      "--resume goes on in the earlier run's own folder. Name that once, after --resume or --out.",
    );
  await lockFolder(folder);
  return new Resumption(folder);
}

export default async function run(features: string[], options: Options): Promise<number> {
  const resumption = await resumptionOf(options);
  const key = signingKey(options.sign, resumption?.folder ?? options.out);
  const publishing = { html: options.report, key, history: options.history };
  const finish = (): number => (process.exitCode = conclude(conductor, publishing, resumption?.folder));
  const { engine, conductor } = await prepare(
    { ...resumption?.request, ...requestOf(features, options) },
    {
      out: options.out,
      resumption,
      operatorName: options.operator,
      operator: options.unattended ? undefined : terminalOperator(options.operator),
      onStart: showProgress,
      onAbandoned: finish,
    },
  );
  if (resumption && conductor.cases.length === 0)
    return announce(resumption.results, resumption.folder, [
      'Nothing is left to run, so nothing was changed.',
    ]);
  await engine.perform(conductor, options.retryInconclusive);
  return finish();
}
