// `safeside run`: runs features against a bench, and writes the evidence.
import { loginName } from '../adapters/bench-lock.js';
import type { Request } from '../reports/record.js';
import { checkSeal } from '../reports/seal/seal.js';
import { InputError } from '../rig/core/input-error.js';
import type { Operator } from '../rig/core/scenario/manual-outputs.js';
import { Resumption } from '../runner/campaign.js';
import { announce, conclude, signingKey } from '../runner/conclusion.js';
import { terminalOperator } from '../runner/operator.js';
import { showProgress } from '../runner/progress.js';
import { lockFolder } from '../runner/run-folder.js';
import type { Attendant } from './console/attendant.js';
import { launchConsole } from './console/launch.js';
import type { Listening } from './console/server.js';
import { interruption } from './interruption.js';
import { say } from './output.js';
import { prepare, requestOf } from './prepare.js';

interface Options extends Request, Listening {
  console?: boolean;
  speed?: number;
  out?: string;
  resume?: string | true;
  retryInconclusive: number;
  failFast?: boolean;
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

function operatorOf(
  { unattended, operator }: Options,
  attendant: Attendant | undefined,
): Operator | undefined {
  if (unattended) return undefined;
  const terminal = terminalOperator(operator);
  return attendant?.operator(terminal?.name ?? loginName(), terminal) ?? terminal;
}

/** An option that can no longer take effect must not seem to have. */
function leaveAlone({ folder, results }: Resumption, { sign, requireCoverage }: Options): number {
  const refuse = (what: string): never => {
    throw new InputError(`nothing is left to run, so ${what}`, { file: folder });
  };
  if (requireCoverage && !results.run.requirements.some(({ isRequired }) => isRequired))
    refuse('--require-coverage cannot be added to it.');
  if (sign !== undefined && !checkSeal(folder).signer) refuse('sign it with "safeside report --sign".');
  return announce(results, folder, ['Nothing is left to run, so nothing was changed.']);
}

export default async function run(features: string[], options: Options): Promise<number> {
  const resumption = await resumptionOf(options);
  const key = signingKey(options.sign, resumption?.folder ?? options.out);
  if (!options.console && (options.port ?? options.host ?? options.speed) !== undefined)
    throw new InputError('--port, --host and --speed are for --console.');
  const { attendant, lines = [] } = options.console ? await launchConsole(options) : {};
  const publishing = { html: options.report, key, history: options.history };
  const finish = (): number => (process.exitCode = conclude(controller, publishing, resumption?.folder));
  const { engine, controller } = await prepare(
    { ...resumption?.request, ...requestOf(features, options) },
    {
      out: options.out,
      resumption,
      endsAtFail: options.failFast,
      operatorName: options.operator,
      operator: operatorOf(options, attendant),
      onStart(run) {
        if (attendant) say(lines);
        attendant?.attend(run, resumption?.folder ?? controller.recorder!.folder, options.speed ?? 0);
        if (controller.notes.length > 0) say(controller.notes);
        showProgress(run, controller.lengthText);
      },
      onAbandoned: finish,
    },
  );
  if (resumption && controller.cases.length === 0) return leaveAlone(resumption, options);
  await engine.perform(controller, options.retryInconclusive);
  const code = finish();
  // A run in virtual time may be over before its page is open. A script must not be kept waiting.
  if (attendant && process.stdin.isTTY && process.stdout.isTTY) {
    say(['', ...lines, 'The console stays open for a replay. Press Ctrl-C to close it.']);
    await interruption();
  }
  return code;
}
