// Short ways to declare the signals of a kind.
import { POWER_CUT } from '../core/bench.js';
import type { KindSignal, Settings } from '../core/device-kind.js';
import type { Direction } from '../core/signals/signal.js';

export const command = (description: string, safe = false): KindSignal => ({
  direction: 'to-device',
  type: 'boolean',
  safe,
  description,
});

export const setting = (unit: string | undefined, description: string): KindSignal => ({
  direction: 'to-device',
  type: 'number',
  unit,
  safe: 0,
  description,
});

export const report = (description: string): KindSignal => ({
  direction: 'from-device',
  type: 'boolean',
  description,
});

export const reading = (unit: string | undefined, description: string): KindSignal => ({
  direction: 'from-device',
  type: 'number',
  unit,
  description,
});

/** The signals of a test fixture. Every fixture can cut the power. */
export function onFixture(signals: Record<string, KindSignal>): Record<string, KindSignal> {
  const all = { [POWER_CUT]: command('True cuts all power to the device.'), ...signals };
  return Object.fromEntries(
    Object.entries(all).map(([name, signal]) => [name, { ...signal, fixture: true }]),
  );
}

/** Signals on one of the kind's further links. */
export function onPort(port: string, signals: Record<string, KindSignal>): Record<string, KindSignal> {
  return Object.fromEntries(Object.entries(signals).map(([name, signal]) => [name, { ...signal, port }]));
}

/** The first name of an output is its safe value. */
export const choice = (direction: Direction, names: readonly string[], description: string): KindSignal => ({
  direction,
  type: 'named',
  names,
  safe: direction === 'to-device' ? names[0] : undefined,
  description,
});

export const FIXTURE_LINK = { type: 'modbus-tcp', poll: '20 ms' };

/** The protection of every shipped CAN message, which docs/interfaces/README.md specifies. */
export function protectedBy(sender: number): Settings {
  return {
    sender: { field: 'Sender', value: sender },
    sequence: 'Counter',
    crc: { field: 'Crc', model: 'CRC-8/SAE-J1850' },
  };
}

/** The invariants that need a working device wait for this long after a power cut. */
export const START_TIME = {
  'start-time': { value: '2 s', description: 'From the return of its power until it works and speaks.' },
};
