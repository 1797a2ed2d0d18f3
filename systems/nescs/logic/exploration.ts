// How the block logic of a logic controller is explored, on any site. Its invariants judge each walk.
import type { Model } from 'safeside';
import { nescsStateOf } from '../exploration/unit.js';
import { beyond, MOST_BLOCKS, pinOf, siteOf } from './site.js';

export const nescsLogic: Model = {
  kinds: ['nescs-lc'],
  setting: 'in its area',
  stateOf: (seen) =>
    seen('I3-aspect') === undefined
      ? nescsStateOf(seen)
      : `${['I3', 'I2', 'O1'].filter((name) => seen(`${name}-aspect`) === 'stop').length} at stop`,
  begin(walk) {
    const { posts } = siteOf(walk.device);
    const lasts = posts.filter(({ ahead }) => ahead.sort !== 'signal');
    const trains = new Set<string>();
    const responseMs = walk.parameter('response-time', 'ms');
    const signal = (): string => walk.pick(...posts).name;
    const tell = (sort: string, word: () => number | boolean): string | false => {
      const post = walk.pick(...lasts.filter(({ ahead }) => ahead.sort === sort));
      return post !== undefined && walk.set(pinOf(beyond(post).blocks!), word());
    };
    return {
      opening: 'its area is clear',
      stimuli: {
        train() {
          const half = `${walk.pick('near', 'far')} half of the block of ${signal()}`;
          if (trains.delete(half)) return `a train leaves the ${half}`;
          trains.add(half);
          return `a train enters the ${half}`;
        },
        neighbour: () => tell('neighbour', () => walk.integer(0, MOST_BLOCKS)),
        'home signal': () => tell('interface', () => walk.pick(true, false)),
        'code of a train': () =>
          `a train gives ${signal()} the code ${walk.pick('high-braking', 'high-braking', 'normal')}`,
      },
      faults: {
        'dropped guard relay'() {
          const name = signal();
          return walk.fault(
            `relay ${name}`,
            () => `the guard relay at ${name} drops`,
            () => walk.set(`${name}-input-1`, true),
          );
        },
        'failed lamp'() {
          const name = walk.pick(
            ...posts.map((post) => post.name),
            ...lasts.map(({ ahead }) => ahead.signal),
          );
          return walk.fault(
            `lamp ${name}`,
            () => `a lamp fails at ${name}`,
            () => `the lamp at ${name} is replaced`,
          );
        },
      },
      dwellsMs: [responseMs + 500, 3 * responseMs],
    };
  },
};
