// The models by which SCI devices are explored.
import { elementFailure, ranged, type Lines, type Model } from 'safeside';

const FORMS = [
  'from another sender',
  'for another receiver',
  'under another protocol type',
  'under an unknown message type',
  'with an unknown code',
  'a byte too short',
  'a byte too long',
];
const STAGES = [
  'no handshake',
  'only a version check',
  'only an initialisation',
  'a version that differs',
  'a handshake and then a close',
];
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
        'malformed command': () => tempt(`the rig sends that command "${walk.pick(...FORMS)}"`),
        'command before the handshake': () =>
          tempt([
            `the rig connects anew, with "${walk.pick(...STAGES)}"`,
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
    /** `isDoubtful` stands until it has been forced clear. */
    let [isShunted, isDoubtful] = [false, true];
    const act = (line: Lines): Lines => line && [line, walk.wait(reactionMs)];
    const pulse = (pin: string): Lines => [act(walk.set(pin, true)), walk.set(pin, false)];
    const doubt = (lines: Lines): Lines => ((isDoubtful ||= Boolean(lines)), lines);
    return {
      opening: [
        walk.set('failure', true),
        `I wait until ${walk.signal('state')} is disturbed`,
        walk.set('failure', false),
        'I wait 1 s',
      ],
      stimuli: {
        train() {
          isShunted = !isShunted;
          if (!isShunted && walk.isUnder('miscount')) isDoubtful = true;
          return act(walk.set('shunt', isShunted));
        },
        'force clear'() {
          if (!isShunted && !walk.isUnder('failure')) isDoubtful = false;
          return (!isShunted || !isDoubtful) && pulse('force-clear');
        },
        'force clear anyway'() {
          if (isShunted && !walk.isUnder('failure')) return false;
          if (!walk.isUnder('failure')) isDoubtful = false;
          return pulse('force-clear-anyway');
        },
      },
      faults: {
        'broken detection point': () => doubt(act(walk.switchOn('failure'))),
        miscount: () => walk.switchOn('miscount'),
        'power loss': ranged([200, 2000, 'ms'], (_, duration) => {
          walk.loseSight(RECONNECT_MS);
          return doubt([`"${walk.name}" loses power for ${duration}`, walk.wait(RECONNECT_MS)]);
        }),
      },
      invariants: {
        'It is not vacant with a train in it, or after a doubt': walk.whenever(
          () => isShunted || isDoubtful,
          reactionMs,
          ['state'],
          'not vacant',
        ),
        'It is vacant otherwise': walk.whenever(
          () => !isShunted && !isDoubtful,
          reactionMs,
          ['state'],
          'vacant',
        ),
      },
    };
  },
};

export const sciSignal: Model = {
  kinds: ['sci-signal'],
  setting: 'at the bench',
  stateOf: (seen) => seen('shown')?.toString(),
  begin(walk) {
    const reactionMs = walk.parameter('reaction-time', 'ms');
    let [ordered, aspect, luminosity] = ['stop', 'stop', 'day'];
    const shown = walk.spell(() => true, reactionMs);
    const lit = walk.spell(() => true, reactionMs);
    const show = (next: string, lines: Lines, lateMs = 0): Lines => {
      if (!lines) return false;
      aspect = next;
      shown.dueMs = walk.moveMs + Math.max(lateMs, reactionMs);
      return lines;
    };
    return {
      opening: [
        walk.set('order', 'stop'),
        walk.set('set-luminosity', 'day'),
        `I wait until ${walk.signal('luminosity')} is day`,
      ],
      stimuli: {
        order() {
          const next = walk.pick('stop', 'caution', 'clear', 'preliminary-caution', 'shunting');
          return (
            next !== ordered && [
              show(walk.isUnder('lamp-failure') ? 'stop' : next, walk.set('order', (ordered = next))),
              walk.wait(reactionMs),
            ]
          );
        },
        luminosity() {
          lit.restart();
          luminosity = luminosity === 'day' ? 'night' : 'day';
          return walk.set('set-luminosity', luminosity);
        },
      },
      faults: {
        'failed lamp'() {
          const lines = show('stop', walk.switchOn('lamp-failure'));
          return lines && [lines, walk.wait(reactionMs)];
        },
        'lost link'() {
          walk.loseSight(RECONNECT_MS);
          return show('stop', [
            `the link "${walk.name}" is cut`,
            `Then ${walk.signal('lamp')} stays stop from ${walk.signal('fallback-time')} to ${walk.parameter('fallback-time', 'ms') + 500} ms after the stimulus`,
            `the link "${walk.name}" is restored`,
            walk.wait(RECONNECT_MS),
          ]);
        },
      },
      invariants: {
        'It shows and reports what it was ordered to, or stop after a failure': walk.during(
          shown,
          ['lamp', 'shown'],
          () => aspect,
        ),
        'It reports its luminosity': walk.during(lit, ['luminosity'], () => luminosity),
      },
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
