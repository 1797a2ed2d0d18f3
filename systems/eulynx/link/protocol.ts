// The link type `rasta`.
import {
  countOf,
  datagramOf,
  framerOf,
  InputError,
  pathKeys,
  udpPaths,
  usualMaxGapMs,
  type LinkType,
  type Protocol,
  type SettingsOf,
} from 'safeside';
import { describeDatagram, NAME_BYTES, otherEnd, SciCodec, sciNameOf, sciNamesOf } from 'safeside/protocols';
import { RastaDriver } from './driver.js';
import { cautionsOf, keys, settingsOf } from './keys.js';
import { placeOf, signalKeys, type Placed, type SignalKeys } from './placed.js';

/** RaSTA over redundant paths, with EULYNX SCI on it. */
const rasta: Protocol<SettingsOf<typeof keys & typeof pathKeys>, SignalKeys> = {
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
      cautions: cautionsOf(settings),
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
          settings: { ...otherEnd(settings), ...sciNamesOf(settings, device!) },
          send,
          onFrame: (() => {}) as (frame: Buffer) => void,
        };
        pins.get(device!)?.plug(socket);
        return (frame) => socket.onFrame(frame);
      },
    };
  },
};

export const rastaLink: LinkType = {
  name: 'rasta',
  medium: { ...udpPaths, keys: { paths: pathKeys.paths.default(2) } },
  protocol: rasta,
};
