// Reads an expression over signals. It is parsed and type-checked, and never run as code.
import { InputError, unknown } from '../input-error.js';
import { UNREADABLE, type Expression, type SignalType, type Value, type Values } from './signal.js';
import { tidy } from './units.js';

interface Term extends SignalType {
  /** Set for a word in quotation marks. */
  word?: string;
  of(values: Values): Value;
}

const TOKENS = /"[^"]*"|'[^']*'|0x[\da-f]+|\d+(?:\.\d+)?(?:e[-+]?\d+)?|[\p{L}_][\p{L}\d_-]*|[<>=!]=|\S/giu;
const MOST_TOKENS = 200;

const bitwise =
  (of: (a: bigint, b: bigint) => bigint) =>
  (a: number, b: number): number =>
    Number.isInteger(a) && Number.isInteger(b) ? Number(of(BigInt(a), BigInt(b))) : NaN;

const ARITHMETIC: Record<string, (a: number, b: number) => Value> = {
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  mod: (a, b) => a - b * Math.floor(a / b),
  xor: bitwise((a, b) => a ^ b),
  '&': bitwise((a, b) => a & b),
  '|': bitwise((a, b) => a | b),
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};
const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];
/** From the loosest. `not` lies between the second and the third. */
const LEVELS = [['or'], ['and'], COMPARISONS, ['|'], ['xor'], ['&'], ['+', '-'], ['*', '/', 'mod']];

function expect(type: Term['type'], operator: string, ...terms: Term[]): void {
  if (terms.some((term) => term.type !== type)) throw new InputError(`"${operator}" is for a ${type}.`);
}

function joined(operator: string, a: Term, b: Term): Term {
  const both = (type: Term['type'], of: (a: Value, b: Value) => Value): Term => ({
    type,
    of(values) {
      const [x, y] = [a.of(values), b.of(values)];
      return x === UNREADABLE || y === UNREADABLE ? UNREADABLE : of(x, y);
    },
  });
  if (operator === 'and' || operator === 'or') {
    expect('boolean', operator, a, b);
    return both('boolean', (x, y) => (operator === 'and' ? x && y : x || y));
  }
  if (operator === '==' || operator === '!=') {
    const [signal, { word }] = a.word === undefined ? [a, b] : [b, a];
    if (word === undefined) expect(a.type, operator, b);
    else if (signal.type !== 'text' && !signal.names?.includes(word))
      throw new InputError(unknown('value', word, signal.names ?? []));
    return both('boolean', (x, y) => (x === y) === (operator === '=='));
  }
  expect('number', operator, a, b);
  return both(COMPARISONS.includes(operator) ? 'boolean' : 'number', (x, y) => {
    const result = typeof x === 'number' && typeof y === 'number' ? ARITHMETIC[operator]!(x, y) : NaN;
    if (typeof result !== 'number' || Number.isSafeInteger(result)) return result;
    // Beyond this a number has lost its last digits.
    return Math.abs(result) < Number.MAX_SAFE_INTEGER ? tidy(result) : UNREADABLE;
  });
}

/** `signalOf` finds an operand by the word that names it. */
export function parseExpression(
  text: string,
  signalOf: (word: string) => SignalType & { name: string },
): Expression {
  const tokens: string[] = [...(text.match(TOKENS) ?? [])];
  if (tokens.length > MOST_TOKENS) throw new InputError(`an expression has at most ${MOST_TOKENS} parts.`);
  const operands = new Set<string>();
  const takes = (token: string): boolean => tokens[0] === token && Boolean(tokens.shift());
  const unexpected = (token: string | undefined): InputError =>
    new InputError(
      token === undefined ? 'the expression ends too early.' : `"${token}" makes no sense there.`,
    );
  const constant = (type: Term['type'], value: Value): Term => ({ type, of: () => value });

  function single(): Term {
    const token = tokens.shift() ?? '';
    if (token === '-') return joined('-', constant('number', 0), single());
    if (token === '(') {
      const inner = level(0);
      if (!takes(')')) throw unexpected(tokens[0]);
      return inner;
    }
    if (/^\d/.test(token)) return constant('number', Number(token));
    if (token === 'true' || token === 'false') return constant('boolean', token === 'true');
    if (/^["'].*["']$/s.test(token))
      return { ...constant('text', token.slice(1, -1)), word: token.slice(1, -1) };
    if (!/^[\p{L}_]/u.test(token)) throw unexpected(token || undefined);
    const { name, type, names } = signalOf(token);
    operands.add(name);
    return { type, names, of: (values) => values[name] ?? UNREADABLE };
  }

  function level(index: number): Term {
    if (index === LEVELS.length) return single();
    if (LEVELS[index] === COMPARISONS && takes('not')) {
      const term = level(index);
      expect('boolean', 'not', term);
      return joined('==', term, constant('boolean', false));
    }
    let term = level(index + 1);
    while (LEVELS[index]!.includes(tokens[0]!)) term = joined(tokens.shift()!, term, level(index + 1));
    return term;
  }

  const term = level(0);
  if (tokens.length > 0) throw unexpected(tokens[0]);
  if (operands.size === 0) throw new InputError('an expression with no signal in it would show nothing.');
  if (term.type !== 'boolean' && term.type !== 'number')
    throw new InputError('an expression must give a boolean or a number.');
  return { type: term.type, operands: [...operands], evaluate: (values) => term.of(values) };
}
