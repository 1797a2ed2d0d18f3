// Reads each device's identity before a run.
import type { Bench, Device } from '../bench.js';
import { after } from '../time/clock.js';
import { messageOf } from '../input-error.js';
import { UNREADABLE, type Value, type Values } from '../signals/signal.js';

const PATIENCE_MS = 2000;

/** A register has no leading zeros, so numbers are compared as numbers. */
function agrees(written: string, read: Value): boolean {
  return typeof read === 'number' ? Number(written) === read : written.trim() === String(read).trim();
}

/** Reads signals once, and sends nothing that carries an output. */
async function readOnce(bench: Bench, devices: Device[], names: string[]): Promise<Values> {
  const { plan, clock } = bench;
  const signals = names.map((name) => plan.signals.get(name)!);
  const seen: Record<string, Value> = {};
  let giveUp: (cause: string) => void = () => {};
  const connections = bench
    .connect(new Set(devices.map(({ name }) => name)), (cause) => giveUp(cause))
    .filter(({ channel }) => signals.some(({ link }) => link === channel.name));
  try {
    for (const { channel } of connections) await channel.open();
    await clock.wait<void>((resolve, reject) => {
      giveUp = (cause) => reject(new Error(cause));
      after(clock, PATIENCE_MS + Math.max(...signals.map(({ maxGapMs }) => maxGapMs)), resolve);
      const sample = (_source: string, values: Values): void => {
        Object.assign(seen, values);
        if (names.every((name) => name in seen)) resolve();
      };
      for (const { driver } of connections)
        driver.activate(new Set(names), { look: sample, trouble: giveUp }, true);
    });
    return seen;
  } finally {
    for (const { driver } of connections) driver.deactivate();
    await bench.release();
  }
}

/** Journals what each device says of itself. Gives a sentence for each that is not shown to be the profile's. */
export async function identify(bench: Bench, devices: Device[]): Promise<string[]> {
  if (devices.length === 0) return [];
  let seen: Values;
  try {
    const names = devices.flatMap(({ identifiedBy }) => Object.values(identifiedBy!));
    seen = await readOnce(bench, devices, names);
  } catch (error) {
    return [`The devices could not be identified: ${messageOf(error).replace(/\.?$/, '.')}`];
  }
  return devices.flatMap(({ name, identity = {}, identifiedBy }) => {
    const read: Record<string, string> = {};
    const flaws = Object.entries(identifiedBy!).flatMap(([field, signal]) => {
      const [written, value = UNREADABLE] = [identity[field], seen[signal]];
      if (value === UNREADABLE || value === '') return `${name} did not give its ${field} on ${signal}.`;
      const isRight = written === undefined || agrees(written, value);
      read[field] = isRight && written !== undefined ? written : String(value).trim();
      return isRight ? [] : `${name} gives its ${field} as "${value}", and not "${written}".`;
    });
    bench.journal.record({ type: 'identity', device: name, read });
    return flaws;
  });
}
