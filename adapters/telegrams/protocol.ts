// Carries signals in the telegrams of a layout file.
import { flipBit } from '../../rig/core/links/fault.js';
import { InputError, within } from '../../rig/core/input-error.js';
import type { SettingsOf } from '../../rig/core/files/keys.js';
import { randomBytes } from '../../rig/core/random.js';
import { ANY_FRAME } from '../../rig/protocols/telegrams/telegram.js';
import type { Protocol } from '../link-type.js';
import { framerOf, framingKey } from './framing.js';
import { signalKeys, type TelegramKeys } from './wires.js';
import { loadTelegrams, sharedKeys, telegramWiring } from './wiring.js';

const keys = { ...sharedKeys, framing: framingKey.optional().describe('How a stream is cut into frames.') };

export const telegrams: Protocol<SettingsOf<typeof keys>, TelegramKeys> = {
  name: 'telegrams',
  keys,
  signalKeys,
  configure(settings, endpoint, locate) {
    const all = loadTelegrams(settings.telegrams, locate, false);
    if (settings.bridge !== undefined && all.length === 0 && !settings.framing && !endpoint.isFramed) {
      throw new InputError('a bridge needs "telegrams" or a "framing", to tell one frame from the next.');
    }
    const isRaw = all.length === 0 && (settings.framing !== undefined || endpoint.isFramed);
    return telegramWiring(isRaw ? [ANY_FRAME] : all, settings, endpoint, {
      makeFramer: within(['framing'], () => framerOf(settings.framing, all, endpoint.isFramed ?? false)),
      isShared: false,
      corrupt: (frame, random) => flipBit(frame, random),
      babble: (random) => randomBytes(random, 8),
    });
  },
};
