// Reads the tracks and connections of railML.
import type { LineDocument } from '../model/schema.js';
import { metres } from './imported.js';
import type { Tag } from '../../core/files/xml-file.js';

/** railML puts the two sets of a three-way switch at one place, and we need them apart. */
const NUDGE_M = 0.1;

type Sort = 'tracks' | 'points' | 'diamonds' | 'signals' | 'transponders' | 'crossings' | 'stations';

/** The document that an import builds, with where each of its elements came from. */
export class Draft {
  readonly document = {
    version: 1,
    tracks: {},
    points: {},
    diamonds: {},
    joints: [],
    signals: {},
    transponders: {},
    crossings: {},
    stations: {},
  } as LineDocument & Required<Pick<LineDocument, Sort | 'joints'>>;
  readonly notes = new Set<string>();
  readonly lines = new Map<string, number>();

  /** Adds an element under its id, or a numbered one where the file repeats it. */
  add<S extends Sort>(sort: S, tag: Tag, entry: Draft['document'][S][string]): string {
    const wanted = (tag.attributes.id ?? tag.attributes.name ?? tag.name).replace(
      /["\p{C}]|^__proto__$/gu,
      '_',
    );
    let name = wanted;
    for (let count = 2; Object.hasOwn(this.document[sort], name); count++) name = `${wanted}_${count}`;
    if (name !== wanted)
      this.notes.add(`Some ${sort} share an id, so the later ones are numbered, as in "${wanted}_2".`);
    (this.document[sort] as Record<string, unknown>)[name] = entry;
    this.lines.set(`${sort}/${name}`, tag.line);
    return name;
  }
}

/** What a <connection> belongs to. */
type Port = { tag: Tag } & (
  | { track: string; side: 'start' | 'end' }
  | { points: { branch: string } }
  | { across: Tag; at: string; crossing: Tag }
);

export class Topology {
  private readonly ports = new Map<string, Port>();

  constructor(private readonly draft: Draft) {}

  addEnd(track: string, side: 'start' | 'end', end: Tag): void {
    const [connection] = end.all('connection');
    if (connection) return this.addPort({ tag: connection, track, side });
    const isBuffer = end.all('bufferStop').length > 0;
    if (!isBuffer && [...end.all('openEnd'), ...end.all('macroscopicNode')].length === 0)
      end.refuse(`this end of "${track}" dangles: it has no connection, openEnd or bufferStop.`);
    this.draft.document.tracks[track]![side] = isBuffer ? 'buffer' : 'open';
  }

  addSwitches(track: string, switches: { tag: Tag; atM: number }[], lengthM: number): void {
    const taken: number[] = [];
    for (const { tag, atM } of switches) {
      for (const connection of tag.all('connection')) {
        const { orientation } = connection.attributes;
        if (orientation !== 'incoming' && orientation !== 'outgoing')
          connection.refuse('its "orientation" must be incoming or outgoing.');
        let freeM = Math.min(lengthM - NUDGE_M, Math.max(NUDGE_M, atM));
        while (taken.some((otherM) => Math.abs(otherM - freeM) < NUDGE_M / 2))
          freeM += atM < lengthM / 2 ? NUDGE_M : -NUDGE_M;
        taken.push(freeM);
        const points = {
          at: `${track} ${metres(freeM)}`,
          facing: orientation === 'outgoing' ? ('up' as const) : ('down' as const),
          branch: '',
        };
        this.draft.add('points', tag, points);
        this.addPort({ tag: connection, points });
      }
    }
  }

  addCrossing(crossing: Tag, at: string): void {
    const [first, second, ...rest] = crossing.all('connection');
    if (!first || !second || rest.length > 0) crossing.refuse('a crossing needs two connections.');
    if (/switch/i.test(crossing.attributes.type ?? ''))
      this.draft.notes.add('Left out: the slips of crossings, which became plain diamonds.');
    this.addPort({ tag: first, across: second, at, crossing });
    this.addPort({ tag: second, across: first, at, crossing });
  }

  connect(): void {
    const done = new Set<Port>();
    for (const port of this.ports.values()) {
      if (done.has(port) || 'across' in port) continue;
      const crossed: { at: string; crossing: Tag }[] = [];
      let other = this.partnerOf(port);
      while ('across' in other) {
        crossed.push(other);
        other = this.partnerOf(this.ports.get(other.across.attributes.id!)!);
      }
      done.add(other);
      const near = this.join(port, other);
      crossed.forEach(({ at, crossing }, index) =>
        this.draft.add('diamonds', crossing, [at, near(index * NUDGE_M)]),
      );
    }
  }

  private addPort(port: Port): void {
    const { id } = port.tag.attributes;
    if (id === undefined || this.ports.has(id)) port.tag.refuse('a connection needs an id of its own.');
    this.ports.set(id, port);
  }

  private partnerOf({ tag }: Port): Port {
    const { id, ref = '' } = tag.attributes;
    const other = this.ports.get(ref) ?? tag.refuse(`it refers to the unknown connection "${ref}".`);
    if (other.tag.attributes.ref !== id || other.tag === tag)
      tag.refuse(`it refers to "${ref}", which does not refer back.`);
    return other;
  }

  /** Gives the places just inside the track that the joint lies on. */
  private join(a: Port, b: Port): (insideM: number) => string {
    const { tracks } = this.draft.document;
    if ('points' in a && 'points' in b) {
      const track = this.draft.add('tracks', a.tag, { length: '1 m' });
      this.draft.notes.add('Switches that are joined directly got a track of 1 m between them.');
      [a.points.branch, b.points.branch] = [`${track}.start`, `${track}.end`];
      return (insideM) => `${track} ${metres(insideM)}`;
    }
    const [end, other] = ('track' in a ? [a, b] : [b, a]) as [
      Port & { track: string; side: 'start' | 'end' },
      Port,
    ];
    if ('points' in other) other.points.branch = `${end.track}.${end.side}`;
    else if ('track' in other) tracks[end.track]![end.side] = `${other.track}.${other.side}`;
    return (insideM) =>
      `${end.track} ${metres(end.side === 'start' ? insideM : parseFloat(String(tracks[end.track]!.length)) - insideM)}`;
  }
}
