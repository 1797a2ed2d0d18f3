// Carries signals in the commands and queries of an SCPI instrument, over TCP or a serial port.
import { z } from 'zod';
import { period, type SettingsOf } from '../../rig/core/files/keys.js';
import { InputError } from '../../rig/core/input-error.js';
import { ReplyFramer } from '../../rig/protocols/scpi.js';
import { usualMaxGapMs, type Medium, type Protocol } from '../link-type.js';
import { serial } from '../serial.js';
import { tcp } from '../tcp.js';
import { ScpiDriver } from './driver.js';
import { IDENTIFY } from './session.js';
import { carrierOf, line, signalKeys, valueIn, wordFor, type Placed, type ScpiKeys } from './signals.js';

const [network, port] = [tcp(5025), serial({ baud: 9600, parity: 'none' })];

type Place = Parameters<typeof network.configure>[0] & Parameters<typeof port.configure>[0];

export const tcpOrSerial: Medium<Place> = {
  keys: { host: network.keys.host!, port: network.keys.port!, ...port.keys },
  configure(settings) {
    if ((settings.path ?? settings['serial-number']) === undefined)
      return { ...network.configure({ ...settings, role: 'client' }), needs: '"host" or "path"' };
    if (settings.host !== undefined) throw new InputError('give "host" or "path", and not both.');
    return port.configure(settings);
  },
};

const queryOrNone = z.union([line, z.literal(false)]);

const keys = {
  poll: period.prefault('100 ms').describe('How often each query is asked.'),
  timeout: period.prefault('1 s').describe('How long a whole reply may take.'),
  'reply-time': period
    .prefault('100 ms')
    .describe('How long a reply usually takes at most. The usual `max-gap` allows for it.'),
  completion: queryOrNone
    .default('*OPC?')
    .describe('Asked after each command, and answered 1 when that has taken effect.'),
  errors: queryOrNone.default('SYST:ERR?').describe('Asked after that. Any entry but 0 is an error.'),
};

const IDENTITY = ['supplier', 'model', 'serial', 'firmware'];

export const scpi: Protocol<SettingsOf<typeof keys>, ScpiKeys> = {
  name: 'scpi',
  keys,
  signalKeys,
  configure(settings) {
    if (settings.bridge !== undefined) throw new InputError('an SCPI link cannot be a bridge.');
    const { poll: pollMs, timeout: timeoutMs, latency: latencyMs, completion, errors } = settings;
    const placed = new Map<string, Placed>();
    return {
      identity: Object.fromEntries(
        IDENTITY.map((field, index) => [
          field,
          { query: IDENTIFY, item: index + 1, type: 'text', 'on-demand': true },
        ]),
      ),
      directionOf: ({ command, query }) => (command ? 'to-device' : query ? 'from-device' : undefined),
      add(keys, owner, makeWire) {
        placed.set(owner.name, { ...keys, wire: makeWire(carrierOf(keys, owner.direction === 'to-device')) });
      },
      maxGapMs() {
        const asked = [...placed.values()].filter(
          ({ query, waveform }) => query && query !== IDENTIFY && !waveform,
        );
        const roundMs = new Set(asked.map(({ query }) => query)).size * settings['reply-time'];
        return usualMaxGapMs(Math.max(pollMs, roundMs), latencyMs);
      },
      framer: () => new ReplyFramer(),
      driver: (channel, timers) =>
        new ScpiDriver(placed, channel, timers, { pollMs, timeoutMs, latencyMs, completion, errors }),
      serve: (send, _, devices) => (frame) => {
        const text = frame.toString('latin1');
        const awake = [...placed.values()].filter(({ wire }) => devices.get(wire.device)?.isOnline);
        let reply = new Map([
          [IDENTIFY, 'Safeside,emulation,0,0'],
          [completion, '1'],
          [errors, '0,"No error"'],
        ]).get(text);
        for (const one of awake) {
          const [pins, [before = '', behind = ''] = []] = [
            devices.get(one.wire.device)!,
            one.command?.split('{value}'),
          ];
          if (one.query === text) reply ??= wordFor(one, pins.get(one.wire.pin));
          else if (one.command && text.startsWith(before) && text.endsWith(behind))
            pins.set({
              [one.wire.pin]: valueIn(one, text.slice(before.length, text.length - behind.length)),
            });
        }
        if (reply !== undefined && awake.length > 0) send(Buffer.from(reply, 'latin1'));
      },
    };
  },
};
