// The outputs that an operator sets by hand, and what each was last confirmed to be.
import type { Delivery } from '../bench.js';
import type { Clock } from '../time/clock.js';
import type { Journal } from '../journal/journal.js';
import { formatValue, type Signal, type Value } from '../signals/signal.js';

export interface Answer {
  isDone: boolean;
  /** The date and time, in ISO 8601. */
  at: string;
}

/** The person at the bench. */
export interface Operator {
  readonly name: string;
  /** `answer` gets nothing when the operator has gone. Returns what withdraws the prompt. */
  ask(prompt: string, answer: (answer?: Answer) => void): () => void;
}

const STOPPED = 'The run was stopped, so this is still to be done';

function promptOf({ name, manual, safe, unit }: Signal, value: Value): string {
  const shown = formatValue(value, unit);
  if (value === safe) return `Make sure that ${name} is at its safe value, ${shown}.`;
  return manual ? manual.replaceAll('{value}', shown) : `Set ${name} to ${shown}.`;
}

export class ManualOutputs {
  /** Undefined from a prompt until its answer. */
  private readonly known = new Map<Signal, Value | undefined>();
  private giveUp: (() => void) | undefined;
  private isStopped = false;

  constructor(
    private operator: Operator | undefined,
    private readonly clock: Clock,
    private readonly journal: Journal,
  ) {}

  get isAttended(): boolean {
    return this.operator !== undefined;
  }

  isSafe(signal: Signal): boolean {
    return this.known.get(signal) === signal.safe;
  }

  /** `done` gets the reason when it was not done. Returns what withdraws the prompt. */
  set(signal: Signal, value: Value, done: (result: Delivery | string) => void): () => void {
    const { operator, known } = this;
    const prompt = promptOf(signal, value);
    if (!operator) {
      done(`${this.isStopped ? STOPPED : 'Nobody is at the bench to do this'}: ${prompt}`);
      return () => {};
    }
    const [fromMs, before, wasKnown] = [this.clock.now(), known.get(signal), known.has(signal)];
    known.set(signal, undefined);
    const answered = (answer?: Answer): void => {
      this.giveUp = undefined;
      if (!answer) {
        this.operator = undefined;
        return done(`${this.isStopped ? STOPPED : 'Nobody answered'}: ${prompt}`);
      }
      this.journal.record({ type: 'operator', prompt, by: operator.name, ...answer });
      if (answer.isDone || wasKnown) known.set(signal, answer.isDone ? value : before);
      else known.delete(signal);
      // It happened at some time between the prompt and the answer.
      done(
        answer.isDone ? { fromMs, toMs: this.clock.now() } : `${operator.name} could not do this: ${prompt}`,
      );
    };
    let withdraw = (): void => {};
    this.giveUp = () => {
      withdraw();
      answered();
    };
    this.journal.record({ type: 'prompt', prompt });
    withdraw = operator.ask(prompt, answered);
    return () => {
      this.giveUp = undefined;
      withdraw();
    };
  }

  /** Has everything undone that the operator was asked to do. Each failure is journalled. */
  async makeSafe(): Promise<void> {
    for (const signal of [...this.known.keys()].filter((other) => !this.isSafe(other))) {
      const result = await this.clock.wait<Delivery | string>((resolve) =>
        this.set(signal, signal.safe!, resolve),
      );
      if (typeof result === 'string') {
        this.journal.record({ type: 'problem', verdict: 'error', unsafe: true, message: result });
        this.known.delete(signal);
      } else {
        this.journal.record({
          type: 'stimulus',
          values: { [signal.name]: signal.safe! },
          ...result,
          safe: true,
        });
      }
    }
  }

  /** A run that is being stopped cannot wait for a person. */
  dismiss(): void {
    this.isStopped = true;
    this.giveUp?.();
    this.operator = undefined;
  }
}
