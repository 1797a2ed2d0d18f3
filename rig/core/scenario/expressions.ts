// Gives samples of the signals that are expressions, from the samples of their operands.
import type { Observer } from '../bench.js';
import { UNREADABLE, type Signal, type Value } from '../signals/signal.js';

/** A round has one new sample of each operand. Gives what must hear every sample. */
export function computing({ name, expression }: Signal, look: Observer['look']): Observer['look'] {
  const { operands, type } = expression!;
  const round = new Map<string, { value: Value; fromMs: number }>();
  let previous: { value: Value; fromMs: number } | undefined;
  let shown: Value | undefined;
  return (_, values, fromMs) => {
    const given = operands.filter((operand) => operand in values);
    for (const operand of given) round.set(operand, { value: values[operand]!, fromMs });
    if (round.size < operands.length) return;
    const result = {
      value: expression!.evaluate(Object.fromEntries([...round].map(([one, { value }]) => [one, value]))),
      fromMs: Math.min(...[...round.values()].map((one) => one.fromMs)),
    };
    round.clear();
    const show = (value: Value, sinceMs: number): void =>
      look(`${name}/expression`, { [name]: (shown = value) }, sinceMs);
    if (given.length === operands.length || type === 'number' || result.value === UNREADABLE)
      show(result.value, result.fromMs);
    // Operands of different frames may never have held together, unless two rounds agree.
    else if (previous?.value === result.value) show(result.value, previous.fromMs);
    else if (previous && previous.value !== shown) show(UNREADABLE, previous.fromMs);
    previous = result;
  };
}
