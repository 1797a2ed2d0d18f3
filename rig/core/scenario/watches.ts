// The `never` checks of one scenario. Each covers the whole of it, wherever its step stands.
import type { NeverCheck } from '../checks/check.js';
import { judgeNever } from '../checks/never.js';
import type { Condition } from '../signals/condition.js';
import type { Observations } from './observations.js';
import { DerivedSignals } from './derived-signals.js';

/** One that the dry run found, with the step that will state it. */
export interface Foreseen {
  conditions: NeverCheck['conditions'];
  step: number;
}

export class Watches {
  private readonly stated: NeverCheck['conditions'][] = [];
  private readonly endings: (() => void)[] = [];

  constructor(
    private readonly observations: Observations,
    private readonly derived: DerivedSignals,
    private readonly onFail: (message: string) => void,
  ) {}

  get conditions(): Condition[] {
    return this.stated.flat();
  }

  begin(check: NeverCheck, step?: number): void {
    const { end } = this.observations.beginCheck(
      check,
      'proof',
      ({ verdict, message }) => verdict === 'fail' && this.onFail(message),
      { step, ...this.derived.answererOf(check.conditions.map(({ signal }) => signal)) },
    );
    this.stated.push(check.conditions);
    this.endings.push(end);
  }

  /** A breach is journalled as it is seen, so that it stands even if the scenario never comes to that step. */
  foresee({ conditions, step }: Foreseen, fromMs: number): void {
    const check: NeverCheck = { kind: 'never', conditions, fromMs };
    const [judge, key] = [judgeNever(check), JSON.stringify(conditions)];
    for (const sample of this.observations.recent) judge.sample(sample);
    const stop = this.observations.overhear((sample) => {
      if (!judge.sample(sample)) return;
      stop();
      if (!this.stated.some((one) => JSON.stringify(one) === key)) this.begin(check, step);
    });
    this.endings.push(stop);
  }

  end(): void {
    for (const end of this.endings) end();
  }
}
