// The link type `nescs`.
import {
  countOf,
  framerOf,
  InputError,
  strict,
  udpPaths,
  unknown,
  usualMaxGapMs,
  z,
  type Carrier,
  type LinkType,
  type pathKeys,
  type Protocol,
  type SettingsOf,
} from 'safeside';
import { contentOf, CYCLE_MS, ROLES, type Role, type RoleName } from './datagrams.js';
import { NescsDriver } from './driver.js';
import { layoutsOfLink, readLayouts } from './layouts.js';
import { FIGURES, type Part } from './part.js';

const id = z.int().min(1).max(0xffff);

const keys = {
  id: id.describe("The device's ID."),
  partners: z
    .record(z.string(), strict({ id, plays: z.enum(Object.keys(ROLES) as RoleName[]) }))
    .describe(
      'Those whom the rig plays, by name. Each has an `id`, and `plays` a `controller`, `field`, `neighbour`, `monitor`, `control` or `terminal`.',
    ),
  layouts: z
    .string()
    .min(1)
    .optional()
    .describe('A layout file whose datagrams [replace ours](nescs.md#your-own-layouts).'),
};

const signalKeys = {
  partner: z.string().optional().describe('Whose datagrams carry it. It may be left out where there is one.'),
  field: z.string().optional().describe('A field of their content.'),
  shows: z.enum(FIGURES).optional().describe("In place of a field, a figure of the device's datagrams."),
  relayed: z
    .literal(true)
    .optional()
    .describe(
      "In place of a field: while it is true the rig is silent in this part, for a step to pass a real partner's datagrams on.",
    ),
};

type Keys = SettingsOf<typeof signalKeys>;

const NUMBER = { form: 'integer', bits: 53, signed: false } as const;

function carrierOf(role: Role, { field, shows }: Keys, isOutput: boolean): Carrier {
  if ((field === undefined) === (shows === undefined)) throw new InputError('it needs a "field" or "shows".');
  if (field === undefined) {
    if (isOutput) throw new InputError('"shows" is for what comes from the device.');
    return {
      raw: NUMBER,
      isCount: shows === 'count',
      isBoolean: shows === 'permissive',
      unit: shows === 'echo-age' ? 'ms' : undefined,
    };
  }
  const fields = contentOf(isOutput ? role.sends : role.takes);
  if (!fields.has(field)) throw new InputError(unknown('field', field, fields.keys()));
  return fields.get(field)!;
}

/** The rig as every partner of one unit, over redundant paths. */
const nescs: Protocol<SettingsOf<typeof keys & typeof pathKeys>, Keys> = {
  name: 'nescs',
  keys,
  signalKeys,
  configure(settings, endpoint, locate) {
    if (settings.bridge !== undefined) throw new InputError('a "nescs" link cannot be a bridge.');
    const own = {
      layouts: settings.layouts === undefined ? undefined : readLayouts(locate(settings.layouts)),
    };
    const layouts = layoutsOfLink(own);
    const parts = Object.entries(settings.partners).map(([name, { id, plays }]): Part => ({
      name,
      id,
      role: ROLES[plays],
      layouts,
      placed: [],
    }));
    const ids = [settings.id, ...parts.map((part) => part.id)];
    const twice = ids.find((one, index) => ids.indexOf(one) < index);
    if (twice) throw new InputError(`the ID ${twice} is given twice.`);
    const paths = countOf(settings);
    let device: string | undefined;

    return {
      settings: { id: settings.id, partners: settings.partners, paths, ...own },
      isMuteUnlessDriven: parts.every(({ role }) => role.isAnswered),
      add(written, owner, makeWire) {
        if ((device ??= owner.device) !== owner.device)
          throw new InputError(`a "nescs" link leads to one device, and "${device}" has this one.`);
        const names = parts.map(({ name }) => name);
        const name = written.partner ?? (names.length === 1 ? names[0]! : '');
        const part = parts.find((one) => one.name === name);
        if (!part) throw new InputError(unknown('partner', name, names));
        const isOutput = owner.direction === 'to-device';
        if (written.relayed) {
          if (!isOutput) throw new InputError('"relayed" is for an output.');
          return void (part.relayed = makeWire({ raw: NUMBER, isBoolean: true }).name);
        }
        const rival = part.placed.find(
          ({ wire, field }) => isOutput && wire.direction === 'to-device' && field === written.field,
        );
        if (rival) throw new InputError(`it drives the same field as "${rival.wire.name}".`);
        const wire = makeWire(carrierOf(part.role, written, isOutput));
        part.placed.push({ wire, field: written.field, shows: written.shows });
      },
      maxGapMs: () => usualMaxGapMs(CYCLE_MS, settings.latency),
      framer: (_, timers) => framerOf(undefined, [], true)([], timers),
      driver: (channel, timers) =>
        new NescsDriver(parts, channel, timers, {
          id: settings.id,
          paths,
          layouts,
          delayMs: settings.latency + endpoint.wireTime(32),
        }),
      serve(send, _, pins) {
        const socket = {
          settings: { id: settings.id, partners: settings.partners, paths, layouts },
          send,
          onFrame: (() => {}) as (frame: Buffer) => void,
        };
        pins.get(device!)?.plug(socket);
        return (frame) => socket.onFrame(frame);
      },
    };
  },
};

export const nescsLink: LinkType = { name: 'nescs', medium: udpPaths, protocol: nescs };
