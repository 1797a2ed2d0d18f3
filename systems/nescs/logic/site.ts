// Where a logic controller stands: its signals and partners, and the pin by which it learns of each thing.
import { InputError, unknown, type Device, type Values } from 'safeside';
import { fcsOf, type Network, type PlannedFc } from '../plan/network.js';
import { TRIAL_LC, trialNetwork } from '../trial/site.js';
import { areaOf, type Post } from './area.js';

export const MOST_BLOCKS = 3;

/** A field of one partner's datagrams. */
export type Source = [partner: string, field: string];

export const pinOf = (source: Source): string => source.join('-');

/** The three things that a controller knows of the signal beyond one of its own. */
export function beyond({ ahead: { sort, name }, track }: Post): {
  farHalf: Source;
  proved: Source;
  blocks?: Source;
} {
  if (sort === 'signal') return { farHalf: [name, 'rear-clear'], proved: [name, 'lamps-proved'] };
  const [farHalf, proved, blocks] =
    sort === 'interface'
      ? ['input-2', 'input-3', 'input-1']
      : [`rear-clear-${track}`, `proved-${track}`, `blocks-${track}`];
  return { farHalf: [name, farHalf], proved: [name, proved], blocks: [name, blocks] };
}

function lookUp(what: string, table: [string, Source][], key: string): string {
  const found = new Map(table);
  if (!found.has(key)) throw new InputError(unknown(what, key, found.keys()));
  return pinOf(found.get(key)!);
}

export class Site {
  /** Each comes after the one beyond it. */
  readonly posts: Post[];
  readonly fcs: PlannedFc[];
  readonly neighbours: string[];

  constructor(
    readonly network: Network,
    readonly controller: string,
  ) {
    const names = network.controllers.map(({ name }) => name);
    if (!names.includes(controller))
      throw new InputError(`${unknown('controller', controller, names)} The device must have its name.`);
    this.posts = areaOf(network, controller);
    this.fcs = fcsOf(network, controller);
    this.neighbours = Object.keys(network.controllers[names.indexOf(controller)]!.neighbours);
  }

  /** No train is about, and the signals beyond the area allow all that they can. */
  get clear(): Values {
    return Object.fromEntries(
      this.posts.flatMap((post): [string, boolean | number][] => {
        const { farHalf, proved, blocks } = beyond(post);
        const own = ['lamps-proved', 'own-clear', 'rear-clear', 'input-1'].map(
          (field) => `${post.name}-${field}`,
        );
        const pins = [...own, pinOf(farHalf), pinOf(proved)].map((pin): [string, boolean] => [pin, true]);
        return blocks ? [...pins, [pinOf(blocks), post.ahead.sort === 'interface' || MOST_BLOCKS]] : pins;
      }),
    );
  }

  portOf(neighbour: string): string {
    return this.neighbours.length === 1 ? 'neighbour' : `neighbour-${neighbour}`;
  }

  /** It is true while that half of the signal's block is clear. */
  halfPin(half: string, signal: string): string {
    const table = this.posts.flatMap((post): [string, Source][] => [
      [`near ${post.name}`, [post.name, 'own-clear']],
      [`far ${post.name}`, beyond(post).farHalf],
      ...(post.behind === undefined
        ? []
        : [[`far ${post.behind}`, [post.name, 'rear-clear']] as [string, Source]]),
    ]);
    return lookUp('half', table, `${half} ${signal}`);
  }

  /** It is true while the signal is proved. That may be one of its own, or the first beyond its area. */
  lampPin(signal: string): string {
    const table = this.posts.flatMap((post): [string, Source][] => [
      [post.name, [post.name, 'lamps-proved']],
      [post.ahead.signal, beyond(post).proved],
    ]);
    return lookUp('signal', table, signal);
  }
}

let trial: Site | undefined;

/** Without a `site` in the profile, a controller is LC1 of the field trial. */
export const siteOf = ({ site }: Pick<Device, 'site'> = {}): Site =>
  (site as Site | undefined) ?? (trial ??= new Site(trialNetwork(), TRIAL_LC));
