// Joins a link's telegrams to its signals, for both of its ends.
import { z } from 'zod';
import type { FrameMutator } from '../../rig/core/links/fault.js';
import { InputError, within } from '../../rig/core/input-error.js';
import { period } from '../../rig/core/files/keys.js';
import { YamlFile } from '../../rig/core/files/yaml-file.js';
import { compileTelegrams } from '../../rig/protocols/telegrams/compile.js';
import { telegramFile, telegramSpecs } from '../../rig/protocols/telegrams/schema.js';
import type { Telegram } from '../../rig/protocols/telegrams/telegram.js';
import { usualMaxGapMs, type Endpoint, type Wiring } from '../link-type.js';
import { TelegramDriver } from './driver.js';
import type { MakeFramer } from './framing.js';
import { serveTelegrams } from './server.js';
import { Wires, type TelegramKeys } from './wires.js';

export const sharedKeys = {
  telegrams: z
    .union([z.string(), telegramSpecs])
    .optional()
    .describe('Layouts by name, or the file that has them.'),
  timeout: period.prefault('500 ms').describe('How long the reply to a request may take.'),
};

export function loadTelegrams(
  written: z.output<typeof sharedKeys.telegrams> = {},
  locate: (file: string) => string,
  isCan: boolean,
): Telegram[] {
  if (typeof written !== 'string') return within(['telegrams'], () => compileTelegrams(written, isCan));
  const yaml = new YamlFile(locate(written));
  const { telegrams } = yaml.parse(telegramFile, yaml.data);
  return yaml.at(['telegrams'], () => compileTelegrams(telegrams, isCan));
}

export interface Carriage extends Pick<FrameMutator, 'corrupt' | 'babble'> {
  makeFramer: MakeFramer;
  isShared: boolean;
}

/** Both ends of a link that carries telegrams, whatever described them. */
export function telegramWiring(
  telegrams: Telegram[],
  settings: { timeout: number; latency: number; bridge?: string; 'max-gap'?: number },
  endpoint: Endpoint,
  carriage: Carriage,
): Wiring<TelegramKeys> {
  const wires = new Wires(telegrams);
  const isBridged = settings.bridge !== undefined;
  const refuseOutput = (name: string): never => {
    throw new InputError(
      `on a bridge the rig sends nothing of its own, so "${name}" cannot go to the device.`,
    );
  };
  if (isBridged) for (const { name } of wires.going('to-device')) refuseOutput(name);

  return {
    directionOf: (keys) => (keys.count === undefined ? wires.find(keys).telegram.direction : 'from-device'),
    add: (keys, owner, makeWire) =>
      isBridged && owner.direction === 'to-device'
        ? refuseOutput(owner.name)
        : wires.add(keys, owner, makeWire),
    maxGapMs(signal) {
      const { telegram, field } = wires.placeOf(signal)!;
      // A count is shown by any frame, and a value that is sent on change by its heartbeat.
      const showing =
        field === undefined
          ? wires.going('from-device')
          : [telegram, ...(telegram.heartbeat ? [wires.named(telegram.heartbeat)] : [])];
      const cycleMs = Math.min(...showing.map((one) => wires.cycleOf(one) ?? Infinity));
      const rounds = field === undefined ? 1 : (telegram.codec.fields.get(field)?.rounds ?? 1);
      return usualMaxGapMs(cycleMs === Infinity ? 0 : cycleMs * rounds, settings.latency);
    },
    framer: (end, timers) =>
      carriage.makeFramer(wires.going(end === 'rig' ? 'from-device' : 'to-device'), timers),
    driver(channel, timers) {
      const framer = carriage.makeFramer([], timers);
      const wireTime = (frame: Buffer): number => endpoint.wireTime(framer.wrap(frame).length);
      return new TelegramDriver(wires, channel, timers, {
        ...carriage,
        isBridged,
        wireTime,
        silenceMs: (cycleMs) => Math.max(settings['max-gap'] ?? 0, usualMaxGapMs(cycleMs, settings.latency)),
        timeoutMs: settings.timeout,
        latencyMs: settings.latency,
      });
    },
    serve: (send, timers, pins) => serveTelegrams(wires, send, timers, pins),
  };
}
