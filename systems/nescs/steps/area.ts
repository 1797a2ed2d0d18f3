// Steps of NESCS: every signal of a logic controller, on any site.
import { ADDED, InputError, stepGroup, unknown, type Rig, type Values } from 'safeside';
import { contentOf, CYCLE_MS } from '../link/datagrams.js';
import type { Post } from '../logic/area.js';
import { beyond, MOST_BLOCKS, pinOf, siteOf, type Site, type Source } from '../logic/site.js';
import { NEIGHBOUR_LOST_MS } from './commanding-subjects.js';
import { onUnit, type UnitUnderTest } from './subject.js';

export const steps = stepGroup('Every signal of a logic controller');
const { Given, Then } = steps;

/** Long enough to hold a command. */
const SEEN_MS = CYCLE_MS + 50;

/** The field that falls to 0, or with `isSilent` one of the partner that falls silent. */
const CAUSES = new Map<string, { source: (post: Post) => Source; isSilent?: true }>([
  ['a train is in the near half', { source: ({ name }) => [name, 'own-clear'] }],
  ['a train is in the far half', { source: (post) => beyond(post).farHalf }],
  ['its guard relay is down', { source: ({ name }) => [name, 'input-1'] }],
  ['its lamp has failed', { source: ({ name }) => [name, 'lamps-proved'] }],
  ['the lamp beyond has failed', { source: (post) => beyond(post).proved }],
  ['its FC is silent', { source: ({ name }) => [name, 'own-clear'], isSilent: true }],
  ['the unit beyond is silent', { source: (post) => beyond(post).proved, isSilent: true }],
]);

/** Makes one thing so around each signal, and checks that signal. The invariants judge all the others. */
class Area {
  readonly site: Site;

  constructor(
    private readonly unit: UnitUnderTest,
    private readonly rig: Rig,
  ) {
    this.site = siteOf(rig.device(unit.name));
  }

  /** Checks count from when the controller must know of it. */
  async impose(text: string, posts: Post[]): Promise<void> {
    const { unit, rig } = this;
    const { sources, isSilent } = causeOf(text, posts);
    if (!isSilent) return unit.set(Object.fromEntries(sources.map((one) => [pinOf(one), false])), text);
    for (const source of new Map(sources)) rig.faults.silence(unit.pin(pinOf(source)));
    await rig.wait(sources.some(([partner]) => this.isNeighbour(partner)) ? NEIGHBOUR_LOST_MS : 2 * CYCLE_MS);
    rig.mark(`the loss after ${text}`);
  }

  async lift(text: string, post: Post, aspect: string): Promise<void> {
    const { unit, rig } = this;
    const { sources, isSilent } = causeOf(text, [post]);
    const [partner] = sources[0]!;
    if (isSilent) {
      await rig.faults.restore(this.isNeighbour(partner) ? unit.pin(this.site.portOf(partner)) : unit.name);
      return unit.awaits({ [`${post.name}-aspect`]: aspect }, unit.timeOf('recovery-time'));
    }
    await unit.set({ [pinOf(sources[0]!)]: true }, `the end of "${text}"`);
    await this.shows([post], { aspect });
  }

  /** For less than `clear`, the signal beyond is held at stop. */
  async bringTo(aspect: string, post: Post): Promise<void> {
    const { unit } = this;
    const held = beyond(post).blocks ?? [post.ahead.name, 'input-1'];
    const lowered = aspect === 'clear' ? {} : { [pinOf(held)]: post.ahead.sort === 'neighbour' ? 0 : false };
    const code = `${post.name}-train-code`;
    await this.change(
      { ...this.site.clear, ...lowered, [code]: aspect === 'reduced' ? 'high-braking' : 'normal' },
      aspect,
    );
    await this.shows([post], { aspect });
    await unit.set({ [code]: 'none' }, 'the end of the code');
  }

  /** Only what differs is set, since a stimulus takes as long as the slowest of its partners. */
  change(values: Values, text: string): Promise<void> {
    const changes = Object.entries(values).filter(
      ([pin, value]) => this.rig.driven(this.unit.pin(pin)) !== value,
    );
    return this.unit.set(Object.fromEntries(changes), text);
  }

  shows(posts: Post[], command: Values, forMs = SEEN_MS): Promise<void> {
    const pins = posts.flatMap(({ name }) =>
      Object.entries(command).map(([field, value]) => [`${name}-${field}`, value]),
    );
    return this.unit.settles(Object.fromEntries(pins) as Values, this.unit.timeOf('response-time'), forMs);
  }

  private isNeighbour(partner: string): boolean {
    return this.site.neighbours.includes(partner);
  }
}

function causeOf(text: string, posts: Post[]): { sources: Source[]; isSilent?: true } {
  const cause = CAUSES.get(text);
  if (!cause) throw new InputError(unknown('cause', text, CAUSES.keys()));
  return { sources: posts.map(cause.source), isSilent: cause.isSilent };
}

Given(
  'every bit of the feedback that its logic has no use for is set',
  'Such as the second input of a signal FC. None of them may clear a signal.',
  onUnit((unit, rig) => {
    const { fcs, clear } = siteOf(rig.device(unit.name));
    const bits = [...contentOf('feedback')].flatMap(([field, { isBoolean }]) => (isBoolean ? field : []));
    const pins = fcs.flatMap(({ name }) => bits.map((field) => `${name}-${field}`));
    return unit.set(
      Object.fromEntries(pins.filter((pin) => !(pin in clear)).map((pin) => [pin, true])),
      'the other bits',
    );
  }),
  ADDED,
);

const AT_STOP = { aspect: 'stop', 'ats-p': 0 };

Then(
  'each of its signals in turn goes from {word} to stop while {string}, and then to {word}',
  `From \`clear\`, \`caution\` or \`reduced\`. The cause is one of: ${[...CAUSES.keys()].map((text) => `\`${text}\``).join(', ')}.`,
  onUnit(async (unit, rig, before: string, cause: string, after: string) => {
    const area = new Area(unit, rig);
    for (const post of area.site.posts) {
      await area.bringTo(before, post);
      await area.impose(cause, [post]);
      await area.shows([post], AT_STOP);
      await area.lift(cause, post, after);
    }
  }),
  ADDED,
);

Then(
  'all its signals stay at stop for {duration} while {string}',
  'The same causes, at all of them at once.',
  onUnit(async (unit, rig, duration: string, cause: string) => {
    const area = new Area(unit, rig);
    await area.impose(cause, area.site.posts);
    await area.shows(area.site.posts, AT_STOP, rig.milliseconds(duration));
  }),
  ADDED,
);

Then(
  'each signal before a neighbour in turn adds a block to the {int} that it is told of',
  'Up to 3. A site that has no such signal does not run the scenario.',
  onUnit(async (unit, rig, blocks: number) => {
    const area = new Area(unit, rig);
    const lasts = area.site.posts.filter(({ ahead }) => ahead.sort === 'neighbour');
    if (lasts.length === 0) rig.skip(`${unit.name} has no signal that leads to a neighbour.`);
    for (const post of lasts) {
      await area.change(
        { ...area.site.clear, [pinOf(beyond(post).blocks!)]: blocks },
        "the neighbour's word",
      );
      await area.shows([post], { 'ats-p': Math.min(MOST_BLOCKS, blocks + 1) });
    }
  }),
  ADDED,
);

Then(
  'each signal after a neighbour in turn tells it of a train in the block in rear',
  'A site that has no such signal does not run the scenario.',
  onUnit(async (unit, rig) => {
    const area = new Area(unit, rig);
    const { posts, clear } = area.site;
    const firsts = posts.filter(({ rear }) => rear !== undefined);
    if (firsts.length === 0) rig.skip(`${unit.name} has no signal that follows a neighbour's.`);
    for (const { name, rear, track } of firsts) {
      await area.change({ ...clear, [`${name}-rear-clear`]: false }, 'the train');
      const word = { [`${rear}-rear-clear-${track}`]: false, [`${rear}-proved-${track}`]: true };
      await unit.settles(word, unit.timeOf('response-time'), SEEN_MS);
    }
  }),
  ADDED,
);
