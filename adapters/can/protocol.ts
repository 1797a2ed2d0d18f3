// Carries signals in the CAN messages of a DBC file.
import { z } from 'zod';
import { flipBit } from '../../rig/core/links/fault.js';
import { collectProblems, InputError, problemsOf, unknown, within } from '../../rig/core/input-error.js';
import { strict, type SettingsOf } from '../../rig/core/files/keys.js';
import { randomBytes } from '../../rig/core/random.js';
import { describeLeftOut, readDbc, type DbcMessage, type LeftOut } from '../../rig/protocols/can/dbc.js';
import { compileMessage, protectionKeys } from '../../rig/protocols/can/dbc-codec.js';
import { CAN_HEADER_BYTES, onCan, packCan, unpackCan } from '../../rig/protocols/can/frame.js';
import { wholeFrames } from '../../rig/protocols/framers.js';
import { checkPartners, scheduleOf } from '../../rig/protocols/telegrams/compile.js';
import { compileResponses } from '../../rig/protocols/telegrams/response.js';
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

const MOST_CAUTIONS = 5;

function refuseUse(leftOut: readonly LeftOut[], name: string, path?: string[]): void {
  const part = leftOut.find(({ of: { message, signal } }) =>
    signal === undefined ? name.split('.')[0] === message : [signal, `${message}.${signal}`].includes(name),
  );
  if (part) throw new InputError([{ message: describeLeftOut(part), path }]);
}

function loadMessages(
  { dbc, messages }: Settings,
  locate: (file: string) => string,
): [Telegram[], LeftOut[]] {
  const files = [dbc].flat().map((name) => ({ file: locate(name), ...readDbc(locate(name)) }));
  const leftOut = files.flatMap((one) => one.leftOut);
  const names = files.flatMap((one) => one.messages.map(({ name }) => name));
  const stray = Object.keys(messages).find((name) => !names.includes(name));
  if (stray !== undefined) {
    refuseUse(leftOut, stray, ['messages', stray]);
    throw new InputError([{ message: unknown('message', stray, names), path: ['messages', stray] }]);
  }

  const telegramOf = (message: DbcMessage, file: string): Telegram[] => {
    const { name, size, cycleMs, line } = message;
    const own = Object.hasOwn(messages, name) ? messages[name]! : {};
    const [payload, schedule] = within(
      ['messages', name],
      () => [compileMessage(message, own), scheduleOf(own, cycleMs)] as const,
    );
    try {
      return [{ name, codec: onCan(payload, message, size), direction: own.direction, ...schedule }];
    } catch (error) {
      leftOut.push({ ...problemsOf(error, { file, line })[0]!, of: { message: name } });
      if (Object.hasOwn(messages, name)) refuseUse(leftOut, name, ['messages', name]);
      return [];
    }
  };
  return [files.flatMap(({ file, messages }) => messages.flatMap((one) => telegramOf(one, file))), leftOut];
}

export const can: Protocol<Settings, TelegramKeys> = {
  name: 'can',
  encoding: 'can',
  keys,
  signalKeys,
  configure(settings, endpoint, locate) {
    const [messages, leftOut] = loadMessages(settings, locate);
    const described = [...messages, ...loadTelegrams(settings.telegrams, locate, true)];
    const [twin] =
      [...Map.groupBy(described, ({ name }) => name).values()].find((all) => all.length > 1) ?? [];
    if (twin) throw new InputError(`two messages are named "${twin.name}".`);
    collectProblems(described, (telegram) =>
      within(['messages', telegram.name], () => checkPartners(telegram, described)),
    );
    within(['messages'], () => compileResponses(messages));
    const used = new Set(described.map(({ codec }) => codec.encode({}).readUInt32BE(0)));
    const freeId = [...Array(used.size + 2).keys()].find((id) => id > 0 && !used.has(id))!;

    const wiring = telegramWiring([...described, errorFrame()], settings, endpoint, {
      makeFramer: () => wholeFrames,
      isShared: true,
      // The controllers would reject damage on the wire, so this is damage before it, in the data.
      corrupt: (frame, random) =>
        frame.length > CAN_HEADER_BYTES ? flipBit(frame, random, CAN_HEADER_BYTES) : frame,
      // The lowest free identifier wins most arbitrations. 0 is left alone, as it commands every CANopen node.
      babble: (random) => packCan({ id: freeId, isExtended: false, data: randomBytes(random, 8) }),
    });
    const checked = (keys: TelegramKeys): TelegramKeys => (
      refuseUse(leftOut, keys.field ?? keys.count ?? ''),
      keys
    );
    const more = leftOut.length - MOST_CAUTIONS;
    return {
      ...wiring,
      cautions: leftOut
        .slice(0, MOST_CAUTIONS)
        .map(describeLeftOut)
        .concat(more > 0 ? `${more} more parts are left out. "safeside decode --dbc" names them all.` : []),
      directionOf: (keys) => wiring.directionOf!(checked(keys)),
      add: (keys, ...rest) => wiring.add(checked(keys), ...rest),
    };
  },
};
