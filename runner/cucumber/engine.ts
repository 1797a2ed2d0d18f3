// Cucumber, run in this process on scenarios that we have read ourselves.
import { Writable } from 'node:stream';
import {
  loadConfiguration,
  loadSupport,
  runCucumber,
  type IRunConfiguration,
  type ISupportCodeLibrary,
} from '@cucumber/cucumber/api';
import { packageFile } from '../../rig/core/files/package-files.js';
import type { Results } from '../../rig/core/journal/results.js';
import { messageOf } from '../../rig/core/input-error.js';
import { RunController } from '../run-controller.js';
import { engagement } from './engagement.js';
import type { Source } from '../features.js';

const environment = {
  // Cucumber reads paths as patterns, so it gets only names that we chose.
  cwd: packageFile(),
  env: {},
  stdout: new Writable({ write: (_chunk, _encoding, done) => done() }),
};

export class Engine {
  private constructor(
    private readonly configuration: IRunConfiguration,
    private readonly support: ISupportCodeLibrary,
  ) {}

  /** A process can load steps only once. It is quicker when given all the scenarios that it will run. */
  static async load(stepFiles: readonly string[], sources?: readonly Source[]): Promise<Engine> {
    engagement.cwd = environment.cwd;
    engagement.stepFiles = stepFiles;
    engagement.stepTexts = sources && [
      ...new Set(sources.flatMap(({ pickle }) => pickle.steps.map(({ text }) => text))),
    ];
    const provided = {
      paths: ['runner/cucumber/empty.feature'],
      import: ['dist/runner/cucumber/support.js'],
      plugin: [new URL('plugin.js', import.meta.url).href],
    };
    const { runConfiguration } = await loadConfiguration({ file: false, provided }, environment);
    runConfiguration.formats.stdout = new URL('silent-formatter.js', import.meta.url).href;
    return new Engine(runConfiguration, await loadSupport(runConfiguration, environment));
  }

  /** Has Cucumber match the steps, and run none of them. */
  match(controller: RunController): Promise<void> {
    return this.round(controller, true);
  }

  /** Runs every case, and then those that were inconclusive up to `retries` times more. */
  async perform(controller: RunController, retries = 0): Promise<Results> {
    await this.match(controller);
    await controller.open();
    const run = controller.run!;
    const rounds = async (): Promise<void> => {
      for (let round = 0; round <= retries && !run.isEnding && controller.unsettled.length > 0; round++)
        await this.round(controller, false);
    };
    // A run that is ended from outside does not wait for a step that may never return.
    rounds().then(
      () => run.end(),
      (error) => run.end(run.isEnding ? undefined : { verdict: 'error', message: messageOf(error) }),
    );
    return run.ended;
  }

  private async round(controller: RunController, dryRun: boolean): Promise<void> {
    RunController.current = controller;
    // The copies of a scenario for its several devices match alike.
    engagement.order = () =>
      dryRun
        ? [...new Map(controller.unsettled.map((item) => [item.pickle.id, item])).values()]
        : controller.unsettled;
    let crash: string | undefined;
    engagement.hear = (envelope) => {
      // Cucumber reports an error of its own only here.
      crash ??= envelope.testRunFinished?.exception?.message;
      controller.hear(envelope);
    };
    const { configuration, support } = this;
    await runCucumber(
      { ...configuration, support, runtime: { ...configuration.runtime, dryRun } },
      environment,
    );
    if (crash !== undefined) throw new Error(crash);
  }
}
