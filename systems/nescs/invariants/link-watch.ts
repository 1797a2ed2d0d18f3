// Follows the frames of one NESCS link both ways, and gives each to the conversation that it belongs to.
import { allPaths, datagramOf, pathsIn, type Direction } from 'safeside';
import { CYCLE_MS, type Addressing } from '../link/datagrams.js';
import { layoutsOfLink, type Codec, type Layouts } from '../link/layouts.js';
import { ConversationWatch } from './conversation-watch.js';
import { Possible, truths } from './possible.js';
import type { Interval } from './reception.js';
import type { Departures } from './rules.js';
import type { UnitState } from './unit-state.js';

/** A unit that has lost its power may speak for this much longer than it may permit. */
const SPEAKS_ON_MS = 200;
export const PATH_SILENCE_MS = 1000;

export type LinkSettings = Addressing & { paths: number } & Parameters<typeof layoutsOfLink>[0];

export class LinkWatch {
  readonly conversations: ConversationWatch[];
  /** Whether the cause of the warning `path-failed` is there. */
  readonly hasFailedPath = new Possible(true, false);
  private readonly layouts: Layouts;
  private readonly ids: number[];
  /** The paths of side a and of side b. */
  private readonly sides: number[];
  /** By path, when a datagram with a right CRC last came, and since when the unit has known where to answer. */
  private readonly heardMs: number[];
  private readonly knownMs: number[];

  constructor(
    private readonly settings: LinkSettings,
    private readonly unit: UnitState,
    private readonly departures: Departures,
    nowMs: number,
  ) {
    const { partners, paths } = settings;
    this.layouts = layoutsOfLink(settings);
    this.ids = Object.values(partners).map(({ id }) => id);
    this.conversations = Object.entries(partners).map(
      ([name, { plays }]) => new ConversationWatch(name, plays, unit, departures, nowMs),
    );
    const isFieldEnd = this.conversations.some(({ role }) => role.sends === 'command');
    const ofFour = isFieldEnd ? [0b0101, 0b1010] : [0b0011, 0b1100];
    this.sides = paths === 4 ? ofFour : paths === 2 ? [1, 2] : [allPaths(paths), allPaths(paths)];
    this.heardMs = Array.from({ length: paths }, () => nowMs);
    this.knownMs = this.heardMs.map(() => Infinity);
  }

  frame(frame: Buffer, direction: Direction, at: Interval): void {
    if (direction === 'to-device') this.give(frame, at);
    else this.hear(frame, at);
  }

  settle(nowMs: number): void {
    for (const conversation of this.conversations) conversation.settle(nowMs);
    const silentMs = this.heardMs.map((atMs) => nowMs - atMs);
    const [shortestMs, longestMs] = [Math.min(...silentMs), Math.max(...silentMs)];
    const mayHave = longestMs > PATH_SILENCE_MS - 2 * CYCLE_MS && longestMs - shortestMs > CYCLE_MS / 2;
    const has = longestMs - shortestMs > PATH_SILENCE_MS && shortestMs < 2 * CYCLE_MS;
    // A failed side has silent paths too, and after a silence of all, one is heard before the others.
    const isUnclear = this.unit.sides.some((side) => !side.is(true, nowMs - PATH_SILENCE_MS, nowMs));
    const wasSilent = shortestMs > PATH_SILENCE_MS - 2 * CYCLE_MS;
    this.hasFailedPath.set(nowMs, ...truths(mayHave || isUnclear || wasSilent, !has || isUnclear));
  }

  /** The mask of the paths that a side surely serves, or that one may. */
  private served([fromMs, toMs]: Interval, how: 'is' | 'may'): number {
    return this.sides.reduce(
      (mask, paths, index) => (this.unit.sides[index]![how](true, fromMs, toMs) ? mask | paths : mask),
      0,
    );
  }

  private give(frame: Buffer, at: Interval): void {
    const [paths, bytes] = [frame[0]!, datagramOf(frame)];
    const sure = this.unit.isUp(...at) ? this.served(at, 'is') : 0;
    let decoded;
    let type: string | undefined;
    for (const [index, conversation] of this.conversations.entries()) {
      if (type !== conversation.role.sends)
        decoded = this.layouts.codecOf((type = conversation.role.sends)).decode(bytes);
      if (!decoded || decoded.flaw) continue;
      for (const path of pathsIn(paths)) {
        // The warning may end at once, and before the next `settle`.
        if (at[0] - this.heardMs[path - 1]! > PATH_SILENCE_MS) this.hasFailedPath.add(false, at[0]);
        this.heardMs[path - 1] = at[1];
      }
      if (decoded.raws.source !== this.ids[index] || decoded.raws.destination !== this.settings.id) continue;
      for (const [path, knownMs] of this.knownMs.entries())
        if (!(sure & (1 << path))) this.knownMs[path] = Infinity;
        else if (paths & (1 << path)) this.knownMs[path] = Math.min(knownMs, at[1]);
      const isServed = truths((paths & this.served(at, 'may')) !== 0, (paths & this.served(at, 'is')) === 0);
      return conversation.give(decoded.raws, at, isServed);
    }
  }

  private hear(frame: Buffer, at: Interval): void {
    const [paths, bytes] = [frame[0]!, datagramOf(frame)];
    let [decoded, type, isIntact] = [undefined as ReturnType<Codec['decode']>, '', false];
    for (const [index, conversation] of this.conversations.entries()) {
      const codec = this.layouts.codecOf(conversation.role.takes);
      if (type !== conversation.role.takes) [type, decoded] = [conversation.role.takes, codec.decode(bytes)];
      if (!decoded || decoded.flaw || decoded.raws.source !== this.settings.id) continue;
      // A commanding end may have more partners than the rig plays.
      isIntact ||= !conversation.role.isAnswered;
      if (decoded.raws.destination !== this.ids[index]) continue;
      if (conversation.hearCopy(bytes, paths)) return;
      this.judgeSilence(bytes, at);
      if (!codec.encode(decoded.raws).equals(bytes))
        this.departures.note('form', { bytes: bytes.toString('hex'), flaw: 'a spare bit is set' });
      const known = this.knownMs.reduce(
        (mask, knownMs, path) => (knownMs < at[0] - CYCLE_MS ? mask | (1 << path) : mask),
        0,
      );
      const duePaths = this.served(at, 'is') & (conversation.role.isAnswered ? known : -1);
      return conversation.hear(decoded.raws, { bytes, at, paths, duePaths });
    }
    this.judgeSilence(bytes, at);
    if (!isIntact) this.departures.note('form', { bytes: bytes.toString('hex'), flaw: 'it is not intact' });
  }

  private judgeSilence(bytes: Buffer, at: Interval): void {
    if (!this.unit.mayBeUp(at[0] - SPEAKS_ON_MS, at[1]))
      this.departures.note('silence', { bytes: bytes.toString('hex') });
  }
}
