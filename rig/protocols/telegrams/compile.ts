// Checks a file of telegrams, and makes their codecs.
import { collectProblems, InputError, unknown, within } from '../../core/input-error.js';
import type { SettingsOf } from '../../core/files/keys.js';
import { canAddress, onCan } from '../can/frame.js';
import { compileLayout } from './layout.js';
import { compileResponses } from './response.js';
import type { scheduleKeys, TelegramSpec } from './schema.js';
import type { Schedule, Telegram } from './telegram.js';
import { compileText } from './text.js';

export function scheduleOf(keys: SettingsOf<typeof scheduleKeys>, usualMs?: number): Schedule {
  const everyMs = keys.every ?? usualMs;
  if (everyMs === undefined && keys['on-change'] === false)
    throw new InputError('without "every" or "on-change" it would never be sent.');
  return {
    everyMs,
    onChange: keys['on-change'] ?? everyMs === undefined,
    reply: keys.reply,
    heartbeat: keys.heartbeat,
    response: keys.response,
  };
}

/** Checks that the telegrams which a telegram names exist, and go the right way. */
export function checkPartners({ direction, reply, heartbeat }: Telegram, all: readonly Telegram[]): void {
  if (reply === undefined && heartbeat === undefined) return;
  if (heartbeat !== undefined && direction === 'to-device')
    throw new InputError('"heartbeat" is for a telegram from the device.');
  const isPoll = reply !== undefined && direction === 'from-device';
  const answers = all.filter((other) => other.direction === 'to-device');
  const answer = answers.find(({ name }) => name === reply);
  if (isPoll && !answer)
    throw new InputError(
      unknown(
        'telegram to the device',
        reply,
        answers.map(({ name }) => name),
      ),
    );
  if (isPoll && (answer!.everyMs !== undefined || answer!.reply !== undefined))
    throw new InputError(`"${reply}" is sent only in answer, so it cannot have "every" or "reply".`);
  const incoming = all.filter((other) => other.direction !== 'to-device').map(({ name }) => name);
  const stray = [isPoll ? undefined : reply, heartbeat].find(
    (name) => name !== undefined && !incoming.includes(name),
  );
  if (stray !== undefined) throw new InputError(unknown('telegram from the device', stray, incoming));
}

function compileTelegram(name: string, spec: TelegramSpec, isCan: boolean): Telegram {
  const text = compileText(spec);
  if (!text && !isCan && spec.fields.length === 0)
    throw new InputError('it needs "fields", "text", "pattern" or "json".');
  let codec = text ?? compileLayout(spec.fields, spec.order);
  const canKey = (['id', 'extended', 'fd'] as const).find((key) => spec[key] !== undefined);
  if (isCan) {
    if (spec.id === undefined || text)
      throw new InputError('on CAN, a telegram is binary and needs an "id".');
    codec = onCan(codec, canAddress(spec.id, spec.extended, spec.fd), codec.encode({}).length);
  } else if (canKey) {
    throw new InputError(`"${canKey}" is for CAN links.`);
  }
  return { name, codec, isText: text !== undefined, direction: spec.direction, ...scheduleOf(spec) };
}

export function compileTelegrams(specs: Record<string, TelegramSpec>, isCan: boolean): Telegram[] {
  const telegrams = collectProblems(Object.entries(specs), ([name, spec]) =>
    within([name], () => compileTelegram(name, spec, isCan)),
  );
  collectProblems(telegrams, (telegram) => within([telegram.name], () => checkPartners(telegram, telegrams)));
  compileResponses(telegrams);
  return telegrams;
}
