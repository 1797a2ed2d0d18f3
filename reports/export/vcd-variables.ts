// Declares signals as the variables of a value change dump.
import { UNREADABLE, type Value } from '../../rig/core/signals/signal.js';
import { Changes } from './changes.js';
import { wordMaker } from './names.js';
import type { Source } from './source.js';

/** Spells a value as a line of the dump. Undefined is unknown. */
export type Variable = (value: Value | undefined) => string;

/** A value is one word of ASCII, and GTKWave undoes octal escapes. */
const escaped = (text: string): string =>
  text.replace(/[^!-[\]-~]+/g, (run) =>
    [...Buffer.from(run)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join(''),
  );

const SORTS = {
  boolean: {
    type: 'wire 1',
    spell: (value?: Value) => (typeof value === 'boolean' ? String(Number(value)) : 'x'),
  },
  number: { type: 'real 64', spell: (value?: Value) => `r${typeof value === 'number' ? value : 'nan'} ` },
  string: { type: 'string 1', spell: (value?: Value) => `s${escaped(String(value ?? 'x')) || '\\040'} ` },
};

type Sort = keyof typeof SORTS;

/** The header must list every variable, so this takes a pass of its own. */
function sortsOf(source: Source): Map<string, Set<Sort>> {
  const changes = new Changes(source.selection.signal);
  const sorts = new Map<string, Set<Sort>>();
  for (const [event, { scenario }] of source.events()) {
    for (const { signal, value } of scenario === undefined ? [] : changes.in(event)) {
      if (!sorts.has(signal)) sorts.set(signal, new Set());
      if (value !== UNREADABLE) sorts.get(signal)!.add(typeof value as Sort);
    }
  }
  return sorts;
}

/** A scope for each device. A number that also has named values gets a second variable for those. */
export function declare(source: Source): {
  lines: string[];
  signals: Map<string, Variable>;
  scenario: Variable;
} {
  const devices = new Map<string, [signal: string, sorts: Set<Sort>][]>();
  for (const [signal, sorts] of sortsOf(source)) {
    const device = signal.split('.')[0]!;
    if (!devices.has(device)) devices.set(device, []);
    devices.get(device)!.push([signal, sorts]);
  }
  if (devices.size === 0) throw source.nothing('values');

  const lines = ['$scope module run $end', '$var integer 32 ! scenario $end'];
  const signals = new Map<string, Variable>();
  const scopeOf = wordMaker();
  let count = 0;
  for (const [device, own] of devices) {
    const wordOf = wordMaker();
    lines.push(`$scope module ${scopeOf(device)} $end`);
    for (const [signal, seen] of own) {
      const sorts = (Object.keys(SORTS) as Sort[]).filter((sort) => seen.has(sort));
      const parts = (sorts.length > 0 ? sorts : (['boolean'] as const)).map((sort, index) => {
        const code = (count++).toString(36);
        const name = wordOf(`${signal.slice(device.length + 1) || signal}${index > 0 ? `_${sort}` : ''}`);
        lines.push(`$var ${SORTS[sort].type} ${code} ${name} $end`);
        return (value?: Value) => `${SORTS[sort].spell(value)}${code}\n`;
      });
      signals.set(
        signal,
        parts.length === 1 ? parts[0]! : (value) => parts.map((part) => part(value)).join(''),
      );
    }
    lines.push('$upscope $end');
  }
  lines.push('$upscope $end');
  return {
    lines,
    signals,
    scenario: (value) => `b${value === undefined ? 'x' : Number(value).toString(2)} !\n`,
  };
}
