// Turns into steps. A turn that makes no sense where it stands gives none, so any turns make a fair scenario.
import type { Profile } from '../../hardware-profiles/profile.js';
import type { ProfileDevice } from '../../hardware-profiles/devices.js';
import { randomOf, type Random } from '../../rig/core/random.js';
import { formatAmount } from '../../rig/core/signals/units.js';
import { narrowed } from './allowance.js';
import type { Model, Move, Play } from './model.js';
import type { Lines } from './lines.js';
import { Walk } from './walk.js';

const [FEWEST_MOVES, MOST_MOVES] = [4, 16];
const PAUSES = [20, 1500, 'ms'] as const;
const MOST_DRAWS = 20;
const REPAIR = 'repair';

export interface Target {
  profile: Profile;
  device: ProfileDevice;
  model: Model;
}

/** What shrinking may leave out. */
export interface Turn {
  sort: 'monitor' | 'move' | 'pause' | 'dwell' | 'invariant';
  name: string;
  seed: number;
}

export interface ScriptStep {
  keyword: 'Given' | 'When' | 'Then';
  text: string;
  /** None in the opening. */
  turn?: Turn;
  /** Set on the first step of a fault. */
  fault?: string;
}

const flat = (lines: Lines): string[] =>
  typeof lines === 'string' ? [lines] : lines ? lines.flatMap(flat) : [];

export class Script {
  readonly steps: ScriptStep[];
  /** Those that gave steps. */
  readonly turns: Turn[] = [];
  readonly play: Play;
  readonly moves: Record<string, Move>;
  private readonly walk: Walk;

  constructor(
    readonly target: Target,
    readonly seed: number,
    turns: readonly Turn[] = [],
    readonly openingSeed = seed,
  ) {
    const { profile, device, model } = target;
    const walk = (this.walk = new Walk(profile, device, model.needs ?? device.kind!));
    walk.seed(openingSeed);
    this.play = model.begin(walk);
    this.moves = { ...this.play.stimuli, ...this.play.faults };
    this.steps = flat(this.play.opening).map((text) => ({ keyword: 'Given', text }));
    walk.update();
    for (const turn of turns) this.add(turn);
  }

  get hasCheck(): boolean {
    return this.steps.some(({ keyword }) => keyword === 'Then');
  }

  add(turn: Turn): boolean {
    this.walk.seed(turn.seed);
    const lines = flat(this.linesOf(turn));
    const isCheck = turn.sort !== 'move' && turn.sort !== 'pause';
    for (const [index, line] of lines.entries()) {
      this.steps.push({
        keyword: isCheck || line.startsWith('Then ') ? 'Then' : 'When',
        text: line.replace(/^Then /, ''),
        turn,
        fault: index === 0 && turn.sort === 'move' && turn.name in this.play.faults ? turn.name : undefined,
      });
    }
    if (lines.length > 0) this.turns.push(turn);
    return lines.length > 0;
  }

  private linesOf({ sort, name }: Turn): Lines {
    const { walk, play } = this;
    if (sort === 'invariant') return play.invariants![name]!();
    if (sort === 'dwell') return play.dwellsMs && walk.dwell(walk.pick(...play.dwellsMs));
    if (sort === 'pause') return walk.wait(Math.round(walk.amount(this.target.model.pauses ?? PAUSES)));
    if (sort === 'monitor') {
      walk.isWatched ||= Boolean(play.monitors![name]);
      return play.monitors![name];
    }
    const earlierMs = walk.moveMs;
    walk.moveMs = walk.nowMs;
    const lines = flat(this.make(name));
    if (lines.length === 0) walk.moveMs = earlierMs;
    else {
      walk.latest = name;
      walk.update();
    }
    return lines;
  }

  private make(name: string): Lines {
    if (name === REPAIR) return this.walk.repair();
    const move = this.moves[name]!;
    if (typeof move === 'function') return move();
    const range = narrowed(move.range, this.target.device.explore?.[name]);
    if (!range) return false;
    const amount = this.walk.amount(range, move.edges);
    return move.make(amount, formatAmount(amount, range[2]), range);
  }
}

/** Each draw leaves out some of the moves, so that the others meet more often. */
function draw(target: Target, seed: number, random: Random): Script {
  const script = new Script(target, seed);
  const below = (count: number): number => Math.floor(random() * count);
  const add = (sort: Turn['sort'], name: string): boolean => script.add({ sort, name, seed: below(2 ** 32) });
  const judge = (): boolean =>
    [
      ...Object.keys(script.play.invariants ?? {}).map((name) => add('invariant', name)),
      add('dwell', 'It keeps its invariants'),
    ].includes(true);

  const { explore } = target.device;
  const allowed = Object.keys(script.moves).filter((name) => !explore || explore[name]);
  const some = allowed.filter((name) => random() < (name in script.play.faults ? 0.4 : 0.75));
  // The first few tries keep to those. A walk must not end for want of a move that can be made.
  const move = (): boolean =>
    Array.from({ length: 40 }).some((_, tries) => {
      const names = tries < 20 && some.length > 0 ? some : allowed;
      return add('move', random() < 0.25 || names.length === 0 ? REPAIR : names[below(names.length)]!);
    });

  if (random() < 0.5) for (const name of Object.keys(script.play.monitors ?? {})) add('monitor', name);
  let isJudged = false;
  for (let left = FEWEST_MOVES + below(MOST_MOVES - FEWEST_MOVES + 1); left > -MOST_MOVES; left--) {
    if ((left <= 0 && isJudged) || !move()) break;
    const next = random();
    if (next > 0.7) add('pause', '');
    isJudged = (next < 0.55 || left <= 1) && judge();
  }
  if (!isJudged) judge();
  return script;
}

/** The walk of a seed. It has a check, unless the moves that a profile allows lead to none. */
export function drawScript(target: Target, seed: number): Script {
  const random = randomOf('walk', seed);
  for (let draws = 1; ; draws++) {
    const script = draw(target, seed, random);
    if (draws === MOST_DRAWS || script.hasCheck) return script;
  }
}
