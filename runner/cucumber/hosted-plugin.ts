// Runs the rig under `npx cucumber-js`, which reads the features and owns the process.
import type { Plugin } from '@cucumber/cucumber/api';
import { TestStepResultStatus } from '@cucumber/messages';
import { loadProfile } from '../../hardware-profiles/profile.js';
import { InputError } from '../../rig/core/input-error.js';
import { EXIT } from '../../rig/core/journal/verdict.js';
import { conclude, signingKey } from '../conclusion.js';
import { RunController } from '../run-controller.js';
import { engagement, ONE_AT_A_TIME } from './engagement.js';
import { ignoreLostOutput } from '../lost-output.js';
import { terminalOperator } from '../operator.js';
import plugin from './plugin.js';
import { defaultProfile, findStepFiles } from '../selection.js';

function refuse(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  process.stderr.write(`${error.message}\n`);
  process.exit(EXIT.badInput);
}

function seedOf(text = '1'): number {
  if (!/^\d{1,9}$/.test(text))
    refuse(new InputError(`SAFESIDE_SEED must be a whole number, but it is "${text}".`));
  return Number(text);
}

const standalone: Plugin = {
  type: 'plugin',
  async coordinator(context) {
    // Cucumber exits 0 or 1 by its own rules, so the code is put right as the process ends.
    let exitCode: number | undefined = EXIT.badInput;
    process.on('exit', () => (process.exitCode = exitCode ?? process.exitCode));
    ignoreLostOutput();

    const out = process.env.SAFESIDE_OUT || undefined;
    const key = await Promise.resolve()
      .then(() => signingKey(process.env.SAFESIDE_SIGN || undefined, out))
      .catch(refuse);
    let paths: string[] = [];
    let isDone = false;
    const finish = (): void => {
      process.exitCode = exitCode = conclude(controller, { html: !process.env.SAFESIDE_NO_REPORT, key });
    };
    const controller = new RunController({
      profile: await loadProfile(defaultProfile()).catch(refuse),
      seed: seedOf(process.env.SAFESIDE_SEED),
      out,
      operator: terminalOperator(),
      onAbandoned: finish,
      onStart: (run) =>
        void run.ended.then(() => {
          if (isDone) return;
          finish();
          process.exit();
        }),
    });
    RunController.current = controller;
    context.on(
      'paths:resolve',
      ({ sourcePaths }) => (engagement.stepFiles = findStepFiles((paths = sourcePaths))),
    );
    engagement.open = () => controller.open().catch(refuse);
    engagement.order = (found) => {
      try {
        controller.plan(found, paths);
      } catch (error) {
        refuse(error);
      }
      return controller.cases;
    };
    engagement.hear = (envelope) => {
      controller.hear(envelope);
      const hook = envelope.testRunHookFinished?.result;
      // A dry run has no verdict of ours.
      if (hook?.status === TestStepResultStatus.SKIPPED) exitCode = undefined;
      // After a user's BeforeAll has failed, no scenario comes to open the run.
      if (hook?.status === TestStepResultStatus.FAILED && !hook.message?.includes(ONE_AT_A_TIME))
        exitCode = EXIT.unproven;
    };
    await plugin.coordinator(context);

    return async () => {
      if (!controller.run || controller.run.isEnding) return;
      isDone = true;
      await controller.run.end();
      // Our table comes after Cucumber's own summary.
      setImmediate(finish);
    };
  },
};

export default standalone;
