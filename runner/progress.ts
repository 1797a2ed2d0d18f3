// Shows a run's progress in the terminal.
import { headingText, scenarioText } from '../reports/terminal.js';
import { titleOf } from '../reports/wording.js';
import type { Run } from './run.js';

export function hasColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

/** A line for each scenario as it ends. A terminal also shows the one that is running. */
export function showProgress(run: Run, lengthText?: string): void {
  const { stdout } = process;
  const isLive = stdout.isTTY && process.env.TERM !== 'dumb';
  const clear = isLive ? '\r\x1b[2K' : '';
  const planned = run.results.scenarios.filter(({ plan }) => !plan.skip);
  stdout.write(headingText(run.results.run, planned.length));
  if (lengthText) stdout.write(`${lengthText}\n`);
  run.onScenarioBegin = (result) => {
    const line = `${`${planned.indexOf(result) + 1}/${planned.length}`.padEnd(14)}${titleOf(result.plan)}`;
    if (isLive) stdout.write(`${clear}${line.replace(/\p{Cc}/gu, ' ').slice(0, stdout.columns - 1)}`);
  };
  run.onScenarioEnd = (result) => stdout.write(clear + scenarioText(result, hasColour(stdout)));
}
