// The models by which SCI devices are explored.
import { elementFailure, ranged, type Lines, type Model } from 'safeside';
import { ASPECTS } from '../signal.js';
import { FORMS } from '../steps/forms.js';
import { OPEN_STAGES } from '../steps/stages.js';

const RECONNECT_MS = 5000;

export const sciElement: Model = {
  kinds: ['sci-element'],
  setting: 'with commands that it must not obey',
  stateOf: () => 'able to obey',
  begin(walk) {
    let isPending = false;
    const tempt = (lines: Lines): Lines => ((isPending = true), lines);
    return {
      opening: 'the element has a command that it could obey',
      stimuli: {},
      faults: {
        'malformed command': () =>
          tempt(`the rig sends that command "${walk.pick(...Object.keys(FORMS).slice(1))}"`),
        'command before the handshake': () =>
          tempt([
            `the rig connects anew, with "${walk.pick(...Object.keys(OPEN_STAGES))}"`,
            'the rig sends that command "as it should be"',
            'Then the element does not obey',
          ]),
      },
      invariants: {
        'It obeys no such command': () => isPending && ((isPending = false), 'the element does not obey'),
      },
    };
  },
};

export const sciSection: Model = {
  kinds: ['sci-section'],
  setting: 'at the bench',
  stateOf: (seen) => seen('state')?.toString(),
  begin(walk) {
    const reactionMs = walk.parameter('reaction-time', 'ms');
    let isShunted = false;
    const act = (line: Lines): Lines => line && [line, walk.wait(reactionMs)];
    const pulse = (pin: string): Lines => [act(walk.set(pin, true)), walk.set(pin, false)];
    const force = (pin: string, isAllowed: boolean): Lines => [
      pulse(pin),
      isAllowed && !walk.isUnder('failure') && `Then ${walk.signal('state')} is vacant`,
    ];
    return {
      opening: [
        walk.set('failure', true),
        `I wait until ${walk.signal('state')} is disturbed`,
        walk.set('failure', false),
        'I wait 1 s',
      ],
      stimuli: {
        train: () => act(walk.set('shunt', (isShunted = !isShunted))),
        'force clear': () => force('force-clear', !isShunted),
        'force clear anyway': () => force('force-clear-anyway', true),
      },
      faults: {
        'broken detection point': () => act(walk.switchOn('failure')),
        miscount: () => walk.switchOn('miscount'),
        'power loss': ranged([200, 2000, 'ms'], (_, duration) => [
          `"${walk.name}" loses power for ${duration}`,
          walk.wait(RECONNECT_MS),
        ]),
      },
      dwellsMs: [reactionMs + 300, 3 * reactionMs + 300],
    };
  },
};

export const sciSignal: Model = {
  kinds: ['sci-signal'],
  setting: 'at the bench',
  stateOf: (seen) => seen('shown')?.toString(),
  begin(walk) {
    const ms = (name: string): number => walk.parameter(name, 'ms');
    return {
      opening: `I wait until ${walk.signal('shown')} is stop`,
      stimuli: {
        order: () => walk.set('order', walk.pick(...ASPECTS)),
        luminosity: () => walk.set('set-luminosity', walk.pick('day', 'night')),
      },
      faults: {
        'failed lamp': () => walk.switchOn('lamp-failure'),
        'lost link': () => [
          `the link "${walk.name}" is cut`,
          walk.wait(ms('fallback-time') + 2 * ms('reaction-time')),
          `the link "${walk.name}" is restored`,
          walk.wait(RECONNECT_MS),
        ],
      },
      dwellsMs: [ms('reaction-time') + 300, 3 * ms('reaction-time') + 300],
    };
  },
};

/** For an interlocking of the shipped junction, as its written scenarios are. */
export const sciInterlocking: Model = {
  kinds: ['sci-interlocking'],
  setting: 'at the junction',
  pauses: [200, 8000, 'ms'],
  stateOf: () => 'initialised',
  begin(walk) {
    let [isAsked, isSent] = [false, false];
    const [points, block] = ['points "W1"', 'block "eastbound/4"'];
    return {
      opening: [
        'the line "junction", whatever the profile says of it',
        [points, 'signal "E3"', block].map((element) => `"${walk.name}" controls the ${element} over SCI`),
        'every such element is initialised within 6 s',
        'a "railcar" train "A" stands at "Junction" facing up',
      ],
      stimuli: {
        // A route is not taken from a train that is on its way.
        route: () => !(isSent && isAsked) && walk.set('route', (isAsked = !isAsked)),
        departure: () => !isSent && !walk.isUnder() && ((isSent = true), 'the train "A" runs on'),
      },
      faults: {
        'failed points': () => !isSent && elementFailure(walk, points),
        'failed section': () => !isSent && elementFailure(walk, block),
      },
      invariants: {
        'Its signal shows stop unless the route is proved': () =>
          (!isAsked || walk.isUnder()) && ['I wait 1 s', 'the signal "E3" shows stop for 1 s'],
        'Trains run with no breach': () => 'in the next 3 s every train runs at least 0 m',
      },
    };
  },
};
