// Fields of an answer that echo, or are computed from, fields of its request.
import { InputError, unknown, within } from '../../core/input-error.js';
import { parseExpression } from '../../core/signals/expression.js';
import type { Raw } from '../../core/signals/scaling.js';
import type { Field, Raws, Telegram } from './telegram.js';

/** A counter is no field for a signal, but it is the usual challenge. */
function fieldsOf({ codec: { fields, sequence } }: Telegram): Map<string, Field> {
  const bits = sequence && Math.ceil(Math.log2(sequence.modulus));
  return new Map([
    ...fields,
    ...(sequence
      ? [[sequence.field, { raw: { form: 'integer', bits: bits!, signed: false } }] as const]
      : []),
  ]);
}

function compileField(target: Field, text: string, request: Telegram): (asked: Raws) => Raw {
  const fields = fieldsOf(request);
  const rawOf = (asked: Raws, name: string): Raw => asked[name] ?? fields.get(name)!.initial ?? 0;
  const { raw } = target;
  const fitted = (amount: Raw): Raw => {
    if (raw.form !== 'integer') return amount;
    const wrapped = BigInt[raw.signed ? 'asIntN' : 'asUintN'](
      raw.bits,
      BigInt(typeof amount === 'bigint' ? amount : Math.floor(Number(amount)) || 0),
    );
    return raw.bits > 53 ? wrapped : Number(wrapped);
  };
  const echoed = fields.get(text)?.raw;
  if (echoed && (echoed.form === 'text') !== (raw.form === 'text'))
    throw new InputError('text can echo only text.');
  if (echoed) return (asked) => fitted(rawOf(asked, text));

  const largest: Record<string, number> = {};
  const expression = parseExpression(text, (name) => {
    const field = fields.get(name)?.raw;
    if (!field) throw new InputError(unknown(`field of "${request.name}"`, name, fields.keys()));
    largest[name] = field.form === 'integer' ? 2 ** field.bits - 1 : 1;
    return { name, type: field.form === 'text' ? 'text' : 'number' };
  });
  const { type, operands } = expression;
  if (type !== 'number' || raw.form === 'text') throw new InputError('only a number can be computed.');
  if (!Number.isFinite(expression.evaluate(largest)))
    throw new InputError('for the largest values of its fields it has no exact result.');
  return (asked) =>
    fitted(
      Number(
        expression.evaluate(Object.fromEntries(operands.map((name) => [name, Number(rawOf(asked, name))]))),
      ),
    );
}

/** Gives each request whose reply has a `response` the function that makes those fields. */
export function compileResponses(telegrams: readonly Telegram[]): void {
  for (const answer of telegrams.filter(({ response }) => response)) {
    const requests = telegrams.filter(({ reply }) => reply === answer.name);
    within([answer.name, 'response'], () => {
      if (requests.length === 0) throw new InputError(`no telegram has "${answer.name}" as its "reply".`);
      for (const request of requests) {
        const fields = Object.entries(answer.response!).map(([name, text]) =>
          within([name], () => {
            const target = answer.codec.fields.get(name);
            if (!target) throw new InputError(unknown('field', name, answer.codec.fields.keys()));
            return [name, compileField(target, text, request)] as const;
          }),
        );
        request.respond = (asked) => Object.fromEntries(fields.map(([name, of]) => [name, of(asked)]));
      }
    });
  }
}
