// Carries signals in the CAN messages of a DBC file.
import { z } from 'zod';
import { flipBit } from '../../rig/core/links/fault.js';
import { collectProblems, InputError, problemsOf, unknown, within } from '../../rig/core/input-error.js';
import { strict, type SettingsOf } from '../../rig/core/files/keys.js';
import { randomBytes } from '../../rig/core/random.js';
import { readDbc } from '../../rig/protocols/can/dbc.js';
import { compileMessage, protectionKeys } from '../../rig/protocols/can/dbc-codec.js';
import { CAN_HEADER_BYTES, onCan, packCan, unpackCan } from '../../rig/protocols/can/frame.js';
import { wholeFrames } from '../../rig/protocols/framers.js';
import { checkPartners, scheduleOf } from '../../rig/protocols/telegrams/compile.js';
import { scheduleKeys } from '../../rig/protocols/telegrams/schema.js';
import type { Telegram } from '../../rig/protocols/telegrams/telegram.js';
import type { Protocol } from '../link-type.js';
import { signalKeys, type TelegramKeys } from '../telegrams/wires.js';
import { loadTelegrams, sharedKeys, telegramWiring } from '../telegrams/wiring.js';

export const messageKeys = {
  direction: z
    .enum(['to-device', 'from-device'])
    .optional()
    .describe('Without it, the direction of its signals decides.'),
  ...scheduleKeys,
  ...protectionKeys,
};

const keys = {
  dbc: z
    .union([z.string(), z.array(z.string())])
    .default([])
    .describe('The DBC file, or a list of them.'),
  messages: z
    .record(z.string(), strict(messageKeys))
    .default({})
    .describe('What the DBC file does not say about its messages, by name.'),
  ...sharedKeys,
};

type Settings = SettingsOf<typeof keys>;

/** What the controller reports, for `count: error-frame`. */
const errorFrame = (): Telegram => ({
  name: 'error-frame',
  direction: 'from-device',
  onChange: true,
  isFromLink: true,
  codec: {
    fields: new Map(),
    decode: (frame) => (unpackCan(frame).isError ? { raws: {} } : undefined),
    encode: () => Buffer.alloc(0),
  },
});

function loadMessages({ dbc, messages }: Settings, locate: (file: string) => string): Telegram[] {
  const all = [dbc]
    .flat()
    .map(locate)
    .flatMap((file) => readDbc(file).map((message) => ({ file, message })));
  const names = all.map(({ message }) => message.name);
  const stray = Object.keys(messages).find((name) => !names.includes(name));
  if (stray !== undefined)
    throw new InputError([{ message: unknown('message', stray, names), path: ['messages', stray] }]);

  return all.flatMap(({ file, message }) => {
    const { name, size, cycleMs, line } = message;
    const own = Object.hasOwn(messages, name) ? messages[name]! : {};
    // Longer messages need a transport protocol, and should not keep the rest of the file from use.
    if (size > 64) return [];
    const [payload, schedule] = within(
      ['messages', name],
      () => [compileMessage(message, own), scheduleOf(own, cycleMs)] as const,
    );
    try {
      return { name, codec: onCan(payload, message, size), direction: own.direction, ...schedule };
    } catch (error) {
      throw new InputError(problemsOf(error, { file, line }));
    }
  });
}

export const can: Protocol<Settings, TelegramKeys> = {
  name: 'can',
  encoding: 'can',
  keys,
  signalKeys,
  configure(settings, endpoint, locate) {
    const described = [...loadMessages(settings, locate), ...loadTelegrams(settings.telegrams, locate, true)];
    const twin = described.find(
      ({ name }, index) => described.findIndex((other) => other.name === name) < index,
    );
    if (twin) throw new InputError(`two messages are named "${twin.name}".`);
    collectProblems(described, (telegram) =>
      within(['messages', telegram.name], () => checkPartners(telegram, described)),
    );
    const used = new Set(described.map(({ codec }) => codec.encode({}).readUInt32BE(0)));
    const freeId = [...Array(used.size + 2).keys()].find((id) => id > 0 && !used.has(id))!;

    return telegramWiring([...described, errorFrame()], settings, endpoint, {
      makeFramer: () => wholeFrames,
      isShared: true,
      // The controllers would reject damage on the wire, so this is damage before it, in the data.
      corrupt: (frame, random) =>
        frame.length > CAN_HEADER_BYTES ? flipBit(frame, random, CAN_HEADER_BYTES) : frame,
      // The lowest free identifier wins most arbitrations. 0 is left alone, as it commands every CANopen node.
      babble: (random) => packCan({ id: freeId, isExtended: false, data: randomBytes(random, 8) }),
    });
  },
};
