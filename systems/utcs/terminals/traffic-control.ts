// Gives the centre its site, the trains that are on the line, and each one's scheduled route.
import type { Timers } from 'safeside';
import { delayS, patternMps2 } from '../../supervision/patterns.js';
import { encode, trainsOf, type SitePart, type Stamped } from '../datagrams.js';
import type { Network } from '../network.js';
import type { Run } from '../run.js';
import { numberOf, toMm } from '../site.js';
import type { OnBoard } from './on-board.js';
import { Terminal } from './terminal.js';

const onWire = new WeakMap<Run['route'], { way: number }[]>();

export class TrafficControl extends Terminal {
  /** The centre has said that it works with our site. */
  isLoaded = false;
  /** Routes that it sends in place of the true ones, by train. */
  readonly wrongRoutes = new Map<number, Run['route']>();
  /** It has said so, though perhaps not yet with a fresh echo. */
  isNamed = false;

  constructor(
    timers: Timers,
    private readonly network: Network,
    public site: SitePart[],
    private readonly runs: ReadonlyMap<Run, { onBoard: OnBoard }>,
  ) {
    super(timers, network, 0);
  }

  tick(): void {
    for (const part of this.isNamed ? [] : this.site) this.network.inject(encode(part));
    this.centre.say('roster', 0, { trains: trainsOf([...this.runs.keys()].map(({ id }) => id)) });
    for (const [run, { onBoard }] of this.runs) {
      const { id, train, scheduled: route } = run;
      const { stock } = train;
      const stands = train.speedMps === 0 && onBoard.limitM === undefined;
      if (stands) run.stoodM = train.runM;
      this.centre.say('schedule', id, {
        length: toMm(stock.lengthM),
        top: Math.ceil(3.6 * stock.topMps),
        braking: Math.floor(1000 * patternMps2(stock)),
        delay: Math.min(0xffff, Math.ceil(1000 * delayS(stock))),
        stands: Number(stands),
        front: toMm(run.stoodM - route.parts[0]!.startM),
        route: onWire.getOrInsertComputed(this.wrongRoutes.get(id) ?? route, ({ ways }) =>
          ways.map((way) => ({ way: numberOf(way) })),
        ),
      });
    }
  }

  load(site: SitePart[]): void {
    [this.site, this.isLoaded, this.isNamed] = [site, false, false];
  }

  remove({ id }: Run): void {
    this.wrongRoutes.delete(id);
    this.centre.forget(id);
  }

  protected obey(datagram: Stamped): void {
    this.isLoaded ||= datagram.name === 'status' && datagram.site === this.site[0]!.number;
  }
}
