import { InputError } from '../../rig/core/input-error.js';
import type { SettingsOf } from '../../rig/core/files/keys.js';
import { datagramOf } from '../../rig/core/links/paths.js';
import { otherEnd } from '../../rig/protocols/rasta/settings.js';
import { describeDatagram } from '../../rig/protocols/sci/describe.js';
import { sciNameOf } from '../../rig/protocols/sci/link-settings.js';
import { NAME_BYTES, SciCodec } from '../../rig/protocols/sci/telegrams.js';
import { usualMaxGapMs, type Protocol } from '../link-type.js';
import { framerOf } from '../telegrams/framing.js';
import { countOf, type pathKeys } from '../udp-paths.js';
import { RastaDriver } from './driver.js';
import { keys, settingsOf } from './keys.js';
import { placeOf, signalKeys, type Placed, type SignalKeys } from './placed.js';

/** RaSTA over redundant paths, with EULYNX SCI on it. */
export const rasta: Protocol<SettingsOf<typeof keys & typeof pathKeys>, SignalKeys> = {
  name: 'rasta',
  keys,
  signalKeys,
  configure(given, endpoint) {
    if (given.bridge !== undefined) throw new InputError('a "rasta" link cannot be a bridge.');
    const settings = settingsOf(given, countOf(given));
    const sci = new SciCodec(settings);
    const placed: Placed[] = [];
    return {
      settings,
      add(written, owner, makeWire) {
        const { layout, carrier } = placeOf(written, owner.direction, sci.layouts);
        if (layout && !new RegExp(`^[ -\\xff]{1,${NAME_BYTES}}$`).test(sciNameOf(settings, owner.device)))
          throw new InputError(
            `"${owner.device}" will not do as an SCI name. Give it one under the link's "names".`,
          );
        placed.push({ ...written, layout, wire: makeWire(carrier) });
      },
      maxGapMs: () => usualMaxGapMs(settings.heartbeatMs, given.latency),
      framer: (_, timers) => framerOf(undefined, [], true)([], timers),
      describe: (frame) => describeDatagram(datagramOf(frame), settings, sci),
      driver: (channel, timers) =>
        new RastaDriver(placed, channel, timers, {
          ...settings,
          delayMs: given.latency + endpoint.wireTime(128),
        }),
      serve(send, _, pins) {
        const [device, other] = new Set(placed.map(({ wire }) => wire.device));
        if (other !== undefined)
          throw new InputError(
            `an emulated device needs a "rasta" link of its own, but ${device} and ${other} share one.`,
          );
        const socket = {
          settings: { ...otherEnd(settings), element: sciNameOf(settings, device!) },
          send,
          onFrame: (() => {}) as (frame: Buffer) => void,
        };
        pins.get(device!)?.plug(socket);
        return (frame) => socket.onFrame(frame);
      },
    };
  },
};
