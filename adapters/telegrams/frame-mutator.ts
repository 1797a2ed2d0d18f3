// Makes the altered telegrams that faults inject.
import type { FrameMutator, Forgery } from '../../rig/core/links/fault.js';
import type { Values } from '../../rig/core/signals/signal.js';
import type { Raws, Telegram } from '../../rig/protocols/telegrams/telegram.js';
import { recognise, type Wires } from './wires.js';

/** `telegrams` are those that faults will meet, and `latestOf` gives the fields of the last of each. */
export function forgeWith(
  wires: Wires,
  telegrams: readonly Telegram[],
  latestOf: (telegram: Telegram) => Raws | undefined,
): FrameMutator['forge'] {
  return (forgery: Forgery, values: Values, frame?: Buffer) => {
    const carries = (telegram: Telegram): boolean =>
      Object.keys(wires.rawsOf(telegram, values)).length === Object.keys(values).length;
    const found = frame && recognise(telegrams, frame);
    const telegram = frame ? found?.telegram : telegrams.find(carries);
    const base = found?.raws ?? (telegram && latestOf(telegram));
    if (!telegram || !base || !carries(telegram) || found?.flaw) return undefined;

    const { codec } = telegram;
    const changes = wires.rawsOf(telegram, values);
    const raws = { ...base, ...(frame ? {} : codec.pages?.(Object.keys(changes))[0]), ...changes };
    if (codec.sequence) {
      const { field, modulus } = codec.sequence;
      // An extra frame from a stranger takes the next number, so that only its sender is wrong.
      raws[field] =
        (Number(raws[field] ?? 0) + (forgery === 'out-of-turn' ? modulus / 2 : frame ? 0 : 1)) % modulus;
    }
    if (forgery === 'stranger') {
      if (!codec.sender) return undefined;
      raws[codec.sender.field] = codec.sender.value + (codec.sender.value % 2 === 0 ? 1 : -1);
    }
    return codec.encode(raws);
  };
}
