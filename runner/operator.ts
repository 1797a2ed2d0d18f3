// Asks the operator at the terminal.
import { createInterface } from 'node:readline';
import { loginName } from '../adapters/bench-lock.js';
import { printable } from '../reports/markup.js';
import type { Operator } from '../rig/core/scenario/manual-outputs.js';

/** A key that was pressed before the prompt could be read is no answer to it. */
const TYPE_AHEAD_MS = 200;

/** Prompts on standard error and reads standard input. Undefined when there is no terminal and no name. */
export function terminalOperator(name = process.env.SAFESIDE_OPERATOR): Operator | undefined {
  if (name === undefined && !process.stdin.isTTY) return undefined;
  const lines: string[] = [];
  let onInput = (): void => {};
  let state: 'unread' | 'open' | 'closed' = 'unread';

  return {
    name: name || loginName(),
    ask(prompt, answer) {
      if (state === 'unread') {
        state = 'open';
        const reader = createInterface({ input: process.stdin, terminal: false });
        reader
          .on('line', (line) => (lines.push(line), onInput()))
          .on('close', () => ((state = 'closed'), onInput()));
      }
      const askedMs = performance.now();
      const withdraw = (): void => void (onInput = () => {});
      const invite = (): boolean =>
        process.stderr.write('Press Enter when it is done, or type "no" if it cannot be: ');
      process.stderr.write(`\nOPERATOR: ${printable(prompt)}\n`);
      invite();
      onInput = () => {
        if (process.stdin.isTTY && performance.now() - askedMs < TYPE_AHEAD_MS) lines.length = 0;
        for (let line; (line = lines.shift()?.trim()) !== undefined; invite()) {
          if (!/^(|y|yes|ok|done|n|no)$/i.test(line)) continue;
          withdraw();
          if (!process.stdin.isTTY) process.stderr.write('\n');
          return answer({ isDone: !/^n/i.test(line), at: new Date().toISOString() });
        }
        if (state !== 'closed') return;
        withdraw();
        answer();
      };
      setImmediate(() => onInput());
      return withdraw;
    },
  };
}
