// The rig as the object controllers of a simulated line, toward an interlocking under test.
import { after, allPaths, datagramOf, overPaths, type Random, type Timers } from 'safeside';
import { named, type Aspect, type Railway } from 'safeside/line';
import {
  Endpoint,
  FieldEnd,
  SciCodec,
  sciNameOf,
  type Element,
  type LinkSettings,
  type Protocol,
} from 'safeside/protocols';
import { lieOf, SIDES } from './point.js';

export type Sort = 'points' | 'signal' | 'block';

const REOPEN_MS = 100;
/** A simulated driver knows three aspects. Any other is stop to it. */
const ASPECTS: Partial<Record<string, Aspect>> = {
  caution: 'caution',
  clear: 'clear',
  'preliminary-caution': 'clear',
};

/** Takes an element's equipment from the line's own interlocking. */
function taken<Order>(state: { equipment: (order: Order) => void; isRemote?: true }): (order: Order) => void {
  state.isRemote = true;
  return (order) => state.equipment(order);
}

const PLAYERS: Record<Sort, [Protocol, (railway: Railway, name: string, end: () => FieldEnd) => Element]> = {
  points: [
    'SCI-P',
    ({ line, wayside }, name) => {
      const state = wayside.points[named('points', line.points, name).index]!;
      const move = taken(state);
      return {
        status: () => [
          ['position', { position: state.detected ? SIDES[state.detected] : 'none', degraded: 'n/a' }],
        ],
        obey: ({ fields }) => move(lieOf(fields.position)),
        released: () => {},
      };
    },
  ],
  signal: [
    'SCI-LS',
    ({ line, wayside }, name) => {
      const state = wayside.signals[named('signal', line.signals, name).index]!;
      const show = taken(state);
      let luminosity: string | number = 'day';
      show('stop');
      return {
        status: () => [
          ['shown', { aspect: state.shown, darkness: 'lit' }],
          ['luminosity', { luminosity }],
        ],
        obey: ({ name: command, fields }) =>
          command === 'show' ? show(ASPECTS[fields.aspect!] ?? 'stop') : (luminosity = fields.luminosity!),
        released: () => show('stop'),
      };
    },
  ],
  block: [
    'SCI-TDS',
    ({ line, wayside }, name, end) => {
      const state = wayside.blocks[named('block', line.blocks, name).index]!;
      return {
        status: () => [
          [
            'occupancy',
            {
              state: state.showsClear ? 'vacant' : state.isFailed ? 'disturbed' : 'occupied',
              'can-force': 'no',
              filling: 0,
            },
          ],
        ],
        obey: () => end().tell('rejected', { reason: 'operational' }),
        released: () => {},
      };
    },
  ],
};

/** One RaSTA connection, with any number of elements on it. */
export class Field {
  private readonly ends = new Map<string, FieldEnd>();
  private readonly sci: SciCodec;
  private readonly endpoint: Endpoint;

  /** `act` brings the line up to now around something that is done to it. */
  constructor(
    private readonly railway: Railway,
    private readonly settings: LinkSettings,
    {
      timers,
      random,
      toLink,
      act,
    }: { timers: Timers; random: Random; toLink: (frame: Buffer) => void; act: (action: () => void) => void },
  ) {
    this.sci = new SciCodec(settings);
    const open = (): void => this.endpoint.open(random() * 2 ** 32);
    this.endpoint = new Endpoint(settings, timers, {
      transmit: (datagram) => toLink(overPaths(allPaths(settings.channels), datagram)),
      deliver: (message) => act(() => this.hear(message)),
      changed: (state) => {
        if (state !== 'closed') return;
        act(() => this.ends.forEach((end) => end.lose()));
        after(timers, REOPEN_MS, open);
      },
    });
    const update = (): void => this.ends.forEach((end) => end.update());
    railway.listeners.push({ block: update, points: update, signal: update });
    // The steps that name its elements come first.
    after(timers, REOPEN_MS, open);
  }

  /** The elements whose handshake is not complete. */
  get waiting(): string[] {
    return [...this.ends].flatMap(([name, end]) => (end.isEstablished ? [] : name));
  }

  play(sort: Sort, name: string): void {
    const [protocol, player] = PLAYERS[sort];
    const parties = { ...this.settings, protocol, element: sciNameOf(this.settings, name) };
    const end: FieldEnd = new FieldEnd(
      parties,
      player(this.railway, name, () => end),
      (telegram) => this.endpoint.send(this.sci.encode(telegram)),
    );
    this.ends.set(`the ${sort} ${name}`, end);
  }

  hearFrame(frame: Buffer): void {
    this.endpoint.receive(datagramOf(frame));
  }

  close(): void {
    this.endpoint.close();
  }

  private hear(message: Buffer): void {
    const telegram = this.sci.decode(message);
    for (const end of telegram ? this.ends.values() : []) {
      end.hear(telegram!, this.sci.isCommand(telegram!));
      end.update();
    }
  }
}
