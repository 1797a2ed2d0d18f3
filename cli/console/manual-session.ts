// One scenario, whose steps are made up as it goes.
import type { Profile } from '../../hardware-profiles/profile.js';
import { InputError, messageOf } from '../../rig/core/input-error.js';
import { DryRun } from '../../rig/core/scenario/dry-run.js';
import type { Scenario } from '../../rig/core/scenario/scenario.js';
import { isWired } from '../../rig/core/signals/signal.js';
import type { Run } from '../../runner/run.js';
import { performStep, vocabulary, type Step } from '../../steps/define.js';
import { Rig } from '../../steps/rig.js';
import '../../steps/generic.js';
import { PAUSE_MS, waitOf } from './actions.js';

const MOST_STEPS = 2000;

const textOf = (line: string): string => line.replace(/^\w+ /, '');

function stepFor(line: string): Step {
  const step = vocabulary.find(({ expression }) => expression.match(textOf(line)));
  if (!step) throw new InputError(`"${textOf(line)}" is not a step. Check the value and its unit.`);
  return step;
}

export class ManualSession {
  /** What was done, without the pauses. */
  readonly steps: string[] = [];
  /** When the last step ended. */
  latestMs: number | undefined;
  private readonly written: string[] = [];
  private readonly rig: Rig;

  constructor(
    private readonly profile: Profile,
    private readonly devices: ReadonlySet<string>,
    private readonly run: Run,
    private readonly scenario: Scenario,
  ) {
    this.rig = new Rig(scenario, new Map());
  }

  /** It has no check, and so will not pass until it is given one. */
  get gherkin(): string {
    const lines = this.written.map((line, index) =>
      line.split(' ')[0] === this.written[index - 1]?.split(' ')[0] ? `And ${textOf(line)}` : line,
    );
    return [
      'Feature: Manual mode',
      '',
      '  Scenario: What was done at the console',
      ...lines.map((line) => `    ${line}`),
      '',
    ].join('\n');
  }

  /** Throws the reason if it is not done. `onBegun` hears once it has been found sound. */
  async perform(line: string, onBegun: () => void): Promise<void> {
    const { run, scenario, steps } = this;
    const step = stepFor(line);
    await this.runDry(line);
    const pauseMs = scenario.now() - (this.latestMs ?? Infinity);
    const index = steps.push(line) - 1;
    run.record({ type: 'step', step: index });
    onBegun();
    try {
      await performStep(step, this.rig, textOf(line));
      if (pauseMs >= PAUSE_MS) this.written.push(`When ${waitOf(pauseMs)}`);
      this.written.push(line);
      this.latestMs = scenario.now();
      run.record({ type: 'step-end', step: index });
    } catch (error) {
      // The next step takes its place.
      steps.pop();
      throw new InputError(messageOf(error));
    }
  }

  /** As before a run, a mistake is found before anything is driven. */
  private async runDry(line: string): Promise<void> {
    if (this.steps.length >= MOST_STEPS)
      throw new InputError(`manual mode takes ${MOST_STEPS} steps at most.`);
    const dryRun = new DryRun(this.profile);
    const rig = new Rig(dryRun, new Map());
    for (const one of [...this.steps, line]) await performStep(stepFor(one), rig, textOf(one));
    const stray = [...dryRun.signals].find((signal) => !this.devices.has(signal.device) || !isWired(signal));
    if (stray)
      throw new InputError(
        isWired(stray)
          ? `manual mode was started without ${stray.device}.`
          : `the bench has no wire for ${stray.name}.`,
      );
  }
}
