// Makes a signal from what the profile, its kind and its protocol say of it.
import type { z } from 'zod';
import type { Wire, WireOwner } from '../adapters/link-type.js';
import type { KindSignal } from '../rig/core/device-kind.js';
import { InputError, unknown } from '../rig/core/input-error.js';
import { Code } from '../rig/core/signals/codes.js';
import { parseExpression } from '../rig/core/signals/expression.js';
import {
  codeScaling,
  exceptFor,
  scalingOf,
  type Carrier,
  type ScalingOptions,
} from '../rig/core/signals/scaling.js';
import { parseValue, type Direction, type Signal, type SignalType } from '../rig/core/signals/signal.js';
import { convert, isQuantity, parseAmount, parseQuantity, tidy } from '../rig/core/signals/units.js';
import type { expressionSignal, manualSignal, SignalSettings } from './schema.js';

/** Data sheets give both `0: stop` and `stop: 0`. Either becomes names by raw value. */
function namesByCode(values: NonNullable<SignalSettings['values']>): Record<string, string> {
  const entries = Object.entries(values).map(([key, value]) =>
    /^-?\d+$/.test(key) ? [key, String(value)] : [String(value), key],
  );
  const flawed = entries.find(
    ([code], index) => !/^-?\d+$/.test(code!) || entries.findIndex(([other]) => other === code) < index,
  );
  if (flawed) throw new InputError(`in "values", "${flawed[1]}" needs a whole number of its own.`);
  return Object.fromEntries(entries) as Record<string, string>;
}

function typeOf(carrier: Carrier, settings: SignalSettings, options: ScalingOptions): SignalType {
  if (settings.is !== undefined) return { type: 'boolean' };
  if (carrier.raw.form === 'text') return { type: 'text' };
  const unit = settings.unit ?? carrier.unit;
  const names = options.values && [...new Set(Object.values(options.values))];
  const isMeasured = Boolean(unit) || settings.scale !== undefined || settings.offset !== undefined;
  if (settings.values && !isMeasured) return { type: 'named', names };
  return carrier.isBoolean && !isMeasured ? { type: 'boolean' } : { type: 'number', unit, names };
}

/** A kind's signal keeps the kind's unit, whatever unit its wire uses. */
function inUnit(options: ScalingOptions, from: string | undefined, to: string | undefined): ScalingOptions {
  const factor = from ? convert({ amount: 1, unit: from }, to ?? '') : 1;
  return { ...options, scale: (options.scale ?? 1) * factor, offset: (options.offset ?? 0) * factor };
}

/** For an input that is false, an emulated device shows the lowest other code. */
function codesOf(
  { is, otherwise, invert }: SignalSettings,
  direction: Direction,
): [number[], number] | undefined {
  if (is === undefined && otherwise === undefined) return undefined;
  if (is === undefined) throw new InputError('"otherwise" needs "is".');
  if (invert !== undefined) throw new InputError('give "is" or "invert", and not both.');
  if (otherwise === undefined && direction === 'to-device')
    throw new InputError('an output with "is" needs "otherwise": the code that stands for false.');
  const codes = [is].flat();
  if (codes.includes(otherwise!)) throw new InputError('"otherwise" cannot be a code for true.');
  return [codes, otherwise ?? [...codes.keys(), codes.length].find((code) => !codes.includes(code))!];
}

/** Joins what the profile, the device's kind and the protocol each know of a signal. */
export function makeSignal(
  owner: WireOwner,
  settings: SignalSettings,
  carrier: Carrier,
  ofKind: KindSignal | undefined,
): { signal: Signal; wire: Wire } {
  let options: ScalingOptions = {
    scale: settings.scale ?? carrier.scale,
    offset: settings.offset ?? carrier.offset,
    values: settings.values ? namesByCode(settings.values) : carrier.values,
    invert: settings.invert,
  };
  const { type, unit, names } = ofKind ?? typeOf(carrier, settings, options);
  if (ofKind && type === 'number') options = inUnit(options, settings.unit ?? carrier.unit, unit);
  const keys = {
    boolean: ['scale', 'offset', 'values', 'unit', 'accuracy'],
    number: ['invert', 'is'],
    named: ['invert', 'accuracy', 'is'],
    text: ['scale', 'offset', 'values', 'invert', 'accuracy', 'is'],
  } as const;
  const misplaced = keys[type].find((key) => settings[key] !== undefined);
  if (misplaced) throw new InputError(`"${misplaced}" has no meaning for a ${type} signal.`);
  const unnamed = ofKind?.names?.find((name) => !Object.values(options.values ?? {}).includes(name));
  if (unnamed) throw new InputError(`"values" must give a number for "${unnamed}".`);

  const { name, device, direction, pin } = owner;
  const codes = codesOf(settings, direction);
  const plain = codes ? codeScaling(carrier.raw, ...codes) : scalingOf({ type, unit }, carrier.raw, options);
  if (settings.invalid && direction === 'to-device') throw new InputError('"invalid" is for an input.');
  const scaling = settings.invalid ? exceptFor(plain, carrier.raw, settings.invalid.map(String)) : plain;
  const fit: Signal['fit'] = (value) => scaling.decode(scaling.encode(value));
  const { isSparse, isOnDemand, isWaveform, isOnChange, isCount } = carrier;
  if (settings.heartbeat !== undefined && (type !== 'boolean' || direction !== 'to-device'))
    throw new InputError('"heartbeat" is for a boolean output.');
  const nameOf = (amount: number): string | undefined =>
    names?.find((one) => scaling.amountOf?.(one) === amount);
  const signal: Signal = {
    name,
    device,
    direction,
    type,
    unit,
    names,
    fit,
    nameOf,
    isSparse,
    isOnDemand,
    isWaveform,
    isOnChange,
    isCount,
    heartbeatMs: settings.heartbeat,
    maxGapMs: 0,
  };

  const { accuracy } = settings;
  if (accuracy !== undefined) signal.accuracy = Math.abs(parseAmount(String(accuracy), unit ?? ''));
  const safe = settings.safe ?? ofKind?.safe;
  if (direction === 'to-device' && safe === undefined)
    throw new InputError('an output needs a "safe" value.');
  if (direction === 'from-device' && safe !== undefined)
    throw new InputError('"safe" is for outputs, and this comes from the device.');
  if (safe !== undefined) {
    const written =
      typeof safe === 'number' && settings.safe !== undefined && settings.unit
        ? `${safe} ${settings.unit}`
        : safe;
    signal.safe = fit(
      type === 'named' && typeof safe === 'number' ? safe : parseValue(signal, ofKind ? written : safe),
    );
  }
  if (codes) signal.code = new Code(name, pin, ...codes, signal.safe);
  return { signal, wire: { ...owner, scaling, safe: signal.safe, code: signal.code } };
}

/** A signal of the device's kind for which this bench has no wire. Scenarios that need it are not run. */
export function unwiredSignal(
  name: string,
  device: string,
  { direction, type, unit, names, safe }: KindSignal,
): Signal {
  return { name, device, direction, type, unit, names, safe, maxGapMs: 0, fit: (value) => value };
}

/** A signal that the rig itself counts, and that has no wire. */
export function refusalCount(name: string, device: string, link: string, settings: SignalSettings): Signal {
  const { refused, direction = 'from-device' } = settings;
  const stray = Object.keys(settings).find(
    (key) => !['refused', 'direction', 'link', 'description'].includes(key),
  );
  if (stray ?? direction !== 'from-device')
    throw new InputError(`"refused" is an input that has no wire, so it takes no "${stray ?? 'direction'}".`);
  const signal = unwiredSignal(name, device, { direction, type: 'number', description: '' });
  return { ...signal, link, refused, isCount: true };
}

/** `others` are the signals of its device that have wires, by pin. */
export function expressionInput(
  name: string,
  device: string,
  settings: z.output<typeof expressionSignal>,
  ofKind: KindSignal | undefined,
  others: ReadonlyMap<string, Signal>,
): Signal {
  const operands: Signal[] = [];
  const parsed = parseExpression(settings.expression, (pin) => {
    const signal = others.get(pin);
    if (!signal) throw new InputError(unknown('input', pin, others.keys()));
    if (signal.direction !== 'from-device' || !signal.link || signal.refused || signal.isWaveform)
      throw new InputError(`"${pin}" is not an input with a wire, so it shows nothing of the device.`);
    operands.push(signal);
    return signal;
  });
  const { type } = parsed;
  if (ofKind && (ofKind.direction !== 'from-device' || ofKind.type !== type))
    throw new InputError(`this expression is a ${type} from the device, which its kind's signal is not.`);
  if (type === 'boolean' && (settings.unit ?? settings.accuracy) !== undefined)
    throw new InputError('a boolean has no "unit" or "accuracy".');
  const rough = operands.find(({ accuracy }) => accuracy);
  if (rough && settings.accuracy === undefined)
    throw new InputError(
      `"${rough.name}" has an accuracy, so the expression must be a number with one of its own.`,
    );
  const unit = ofKind ? ofKind.unit : settings.unit;
  const { scale = 1 } = ofKind ? inUnit({}, settings.unit, unit) : {};
  const evaluate: typeof parsed.evaluate = (values) => {
    const value = parsed.evaluate(values);
    return typeof value === 'number' ? tidy(value * scale) : value;
  };
  return {
    ...unwiredSignal(name, device, { direction: 'from-device', type, unit, description: '' }),
    link: operands[0]!.link,
    isSparse: operands.some(({ isSparse }) => isSparse),
    accuracy:
      settings.accuracy === undefined
        ? undefined
        : Math.abs(parseAmount(String(settings.accuracy), unit ?? '')),
    expression: { ...parsed, evaluate },
  };
}

/** An output that an operator sets. Without a kind, its safe value shows what it holds. */
export function manualOutput(
  name: string,
  device: string,
  settings: z.output<typeof manualSignal>,
  ofKind: KindSignal | undefined,
): Signal {
  const safe = settings.safe ?? ofKind?.safe;
  if (ofKind?.direction === 'from-device') throw new InputError('only an output can be manual.');
  if (safe === undefined) throw new InputError('an output needs a "safe" value.');
  const type = typeof safe === 'boolean' ? 'boolean' : isQuantity(String(safe)) ? 'number' : 'text';
  const unit =
    settings.unit ?? (type === 'number' ? parseQuantity(String(safe)).unit || undefined : undefined);
  const signal = unwiredSignal(
    name,
    device,
    ofKind ?? { direction: 'to-device', type, unit, description: '' },
  );
  return {
    ...signal,
    safe: parseValue(signal, safe),
    manual: settings.manual === true ? '' : settings.manual,
  };
}
