// The functional layer, from one start to the next: it tracks every train, and gives each a path.
import type { Timers } from 'safeside';
import { Correspondent } from '../correspondent.js';
import { idsOf, MOST_RESTRICTIONS, NO_WAY, trainsOf, type Contents, type Stamped } from '../datagrams.js';
import { toMm } from '../site.js';
import { Field } from './field.js';
import { PathSearch } from './path-search.js';
import { TrackedTrain, type Site } from './tracked-train.js';

export const SCAN_MS = 200;

const NO_PATH: Contents['command'] = { way: NO_WAY, limit: 0, fall: 0, restrictions: [] };

export const PARTS = { Correspondent, Field, PathSearch, TrackedTrain };

export class Centre {
  protected readonly trains = new Map<number, TrackedTrain>();
  protected readonly field: Field;
  /** It has known where every train is. */
  protected hasStarted = false;
  private readonly search: PathSearch;
  private readonly correspondents = new Map<string, Correspondent>();
  private readonly elements: Record<'points' | 'crossing', number[]>;

  constructor(
    protected readonly timers: Timers,
    protected readonly site: Site,
    marginM: number,
    private readonly send: (bytes: Buffer) => void,
    private readonly parts = PARTS,
  ) {
    this.field = new parts.Field(timers);
    this.search = new parts.PathSearch(site, this.field, marginM);
    const all = (key: 'points' | 'crossing'): number[] =>
      [...new Set(site.ways.map((way) => way[key]))].filter(Boolean);
    this.elements = { points: all('points'), crossing: all('crossing') };
  }

  hear(datagram: Stamped): void {
    const { name, id } = datagram;
    const isOfTraffic = name === 'roster' || name === 'schedule';
    if (!this.correspondents.get(isOfTraffic ? 'traffic' : `${name} ${id}`)?.takes(datagram)) return;
    const train = this.trains.get(id);
    if (name === 'position') train?.hearPosition(datagram);
    else if (name === 'schedule') this.hearSchedule(train, datagram);
    else this.field.hear(name, id, datagram);
    if (name === 'roster') this.hearRoster(idsOf(datagram));
    if (name === 'occupancy') for (const one of this.located) one.follow(this.field.isClear!);
  }

  scan(): void {
    const { located, field, site } = this;
    const knowsAll = this.knowsAll();
    this.hasStarted ||= knowsAll;
    this.with('traffic').say('status', 0, { site: site.number });
    if (site.terminals === 'digital-atc') this.with('occupancy 0').say('occupancy-answer', 0, {});

    for (const train of this.trains.values()) {
      const others = located.filter((other) => other !== train);
      const command =
        this.hasStarted && train.isLocated
          ? this.commandFor(train, this.search.find(train, others, knowsAll))
          : NO_PATH;
      this.with(site.terminals === 'digital-atc' ? 'occupancy 0' : `position ${train.id}`).say(
        'command',
        train.id,
        command,
      );
      for (const [crossing, atM] of train.crossings)
        if (this.hasCleared(train, atM)) train.crossings.delete(crossing);
    }
    for (const id of this.elements.points)
      this.with(`points-status ${id}`).say('points-call', id, { lie: field.calls.get(id) ?? 0 });
    for (const id of this.elements.crossing) {
      const trains = trainsOf(this.namedAt(id));
      this.with(`crossing-status ${id}`).say('crossing-call', id, { keep: Number(!this.hasStarted), trains });
    }
  }

  protected get located(): TrackedTrain[] {
    return [...this.trains.values()].filter(({ isLocated }) => isLocated);
  }

  protected namedAt(crossing: number): number[] {
    return this.located.filter(({ crossings }) => crossings.has(crossing)).map(({ id }) => id);
  }

  protected knowsAll(): boolean {
    return this.field.fresh('roster', 0) !== undefined && this.located.length === this.trains.size;
  }

  protected hasCleared({ rearM }: TrackedTrain, crossingM: number): boolean {
    return rearM >= crossingM;
  }

  protected commandFor(train: TrackedTrain, limitM: number): Contents['command'] {
    const parts = train.partsTo(Math.max(limitM, train.frontM));
    const { way, startM } = parts[0]!;
    const changes = parts
      .map((part) => ({ from: toMm(part.startM - startM), limit: this.site.ways[part.way]!.limit }))
      .filter(({ limit }, index, all) => limit !== all[index - 1]?.limit);
    return {
      way,
      limit: Math.min(toMm(limitM - startM), changes[MOST_RESTRICTIONS]?.from ?? Infinity),
      fall: Math.max(...parts.map((part) => this.site.ways[part.way]!.fall)),
      restrictions: changes.slice(0, MOST_RESTRICTIONS),
    };
  }

  /** Only traffic control can take a train off the line. */
  private hearRoster(ids: number[]): void {
    for (const id of ids)
      if (!this.trains.has(id)) this.trains.set(id, new this.parts.TrackedTrain(id, this.site));
    for (const id of this.trains.keys()) {
      if (ids.includes(id)) continue;
      this.trains.delete(id);
      this.correspondents.delete(`position ${id}`);
      for (const correspondent of this.correspondents.values()) correspondent.forget(id);
    }
  }

  private hearSchedule(train: TrackedTrain | undefined, schedule: Contents['schedule']): void {
    const { isClear } = this.field;
    if (train?.schedule(schedule) && !train.isLocated && schedule.stands === 1 && isClear)
      train.standsAt(schedule.front / 1000, isClear);
  }

  /** Each terminal is known by what it sends. */
  private with(key: string): Correspondent {
    const { correspondents } = this;
    return (
      correspondents.get(key) ??
      correspondents.set(key, new this.parts.Correspondent(this.timers, this.send)).get(key)!
    );
  }
}
