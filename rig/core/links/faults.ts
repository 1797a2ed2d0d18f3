// The faults that the rig can put on any link.
import { after, every } from '../time/clock.js';
import type { ActiveFault, Fault, FaultSite, Forgery, Pass } from './fault.js';
import type { Direction, Values } from '../signals/signal.js';
import { formatDuration } from '../signals/units.js';

/** A fault holds no more frames than this. Further ones are lost. */
export const MAX_HELD_FRAMES = 10_000;

/** Which of the frames to the device a threat acts on. */
export interface Choice {
  text: string;
  /** The next so many. */
  count: number;
  /** Each with this chance. */
  share: number;
}

export const THREATS = [
  'repetition',
  'deletion',
  'insertion',
  'resequencing',
  'corruption',
  'masquerade',
] as const;

export type Threat = (typeof THREATS)[number];

/** Returns false when the frame is not one that it can act on. */
type Act = (frame: Buffer, pass: Pass) => boolean | void;

const untouched: ActiveFault = { intercept: (frame, _, pass) => pass(frame) };

const toDevice = (intercept: (frame: Buffer, pass: Pass) => void): ActiveFault => ({
  intercept: (frame, direction, pass) => (direction === 'to-device' ? intercept(frame, pass) : pass(frame)),
});

function chooser({ count, share }: Choice, site: FaultSite): { wants(): boolean; took(): void } {
  let left = count;
  return {
    wants: () => left > 0 && (share >= 1 || site.random() < share),
    took() {
      left--;
      site.hit();
    },
  };
}

function onChosen(text: string, choice: Choice, begin: (site: FaultSite) => Act): Fault {
  return {
    text,
    start(site) {
      const [chosen, act] = [chooser(choice, site), begin(site)];
      return toDevice((frame, pass) =>
        chosen.wants() && act(frame, pass) !== false ? chosen.took() : pass(frame),
      );
    },
  };
}

/** A fault that acts on every frame to the device. */
export const onEvery = (text: string, begin: (site: FaultSite) => Act): Fault =>
  onChosen(text, { text, count: Infinity, share: 1 }, begin);

/** A frame changes places with the one after it. One that nothing follows has not been resequenced. */
function resequencing(choice: Choice): Fault {
  return {
    text: `resequencing of ${choice.text}`,
    start(site) {
      const chosen = chooser(choice, site);
      let release: (() => void) | undefined;
      return toDevice((frame, pass) => {
        if (!release && chosen.wants()) return void (release = () => pass(frame));
        pass(frame);
        if (release) chosen.took();
        release?.();
        release = undefined;
      });
    },
  };
}

/** The threats of EN 50159, apart from delay. */
export function threat(name: Threat, choice: Choice): Fault {
  if (name === 'resequencing') return resequencing(choice);
  const text = `${name} ${name === 'insertion' ? 'after' : 'of'} ${choice.text}`;
  return onChosen(text, choice, ({ forger, random }) => (frame, pass) => {
    const forged =
      name === 'insertion'
        ? forger.forge('out-of-turn', {}, frame)
        : name === 'masquerade'
          ? forger.forge('stranger', {}, frame)
          : frame;
    if (!forged) return false;
    if (name === 'repetition' || name === 'insertion') pass(frame);
    if (name !== 'deletion') pass(name === 'corruption' ? forger.corrupt(frame, random) : forged);
    return true;
  });
}

export function delay(choice: Choice, delayMs: number): Fault {
  return onChosen(`a delay of ${formatDuration(delayMs)} to ${choice.text}`, choice, ({ timers }) => {
    let held = 0;
    return (frame, pass) => {
      if (held >= MAX_HELD_FRAMES) return;
      held++;
      after(timers, delayMs, () => {
        held--;
        pass(frame);
      });
    };
  });
}

/** Repetition as a frozen sender makes it: one old frame, again and again, and nothing new. */
export function replay(): Fault {
  return {
    text: 'a replay of one frame',
    start(site) {
      let first: Buffer | undefined;
      return toDevice((frame, pass) => {
        if (first) site.hit();
        pass((first ??= frame));
      });
    },
  };
}

export function cut(only?: Direction): Fault {
  return {
    text: only ? `a cut of the frames ${only.replace('-', ' the ')}` : 'a cut',
    cuts: only ? [only] : ['to-device', 'from-device'],
    start: (site) => ({
      intercept: (frame, direction, pass) => (only && direction !== only ? pass(frame) : site.hit()),
    }),
  };
}

/** One extra frame, with values that the rig has not set. */
export function forgery(text: string, how: Forgery, values: Values): Fault {
  return {
    text,
    start(site) {
      const frame = site.forger.forge(how, values);
      if (frame) site.hit();
      if (frame) site.send(frame);
      return untouched;
    },
  };
}

/** Every frame that carries these signals gets these values, with a valid CRC. */
export function overwriting(text: string, values: Values): Fault {
  return onEvery(text, ({ forger }) => (frame, pass) => {
    const forged = forger.forge('faithful', values, frame);
    if (forged) pass(forged);
    return forged !== undefined;
  });
}

/** Keeps a fault to the frames that carry these signals, as when one of several senders on a link fails. */
export function onCarriers(values: Values, fault: Fault): Fault {
  return {
    text: `${fault.text} (those with ${Object.keys(values).join(' and ')})`,
    start(site) {
      const active = fault.start(site);
      return toDevice((frame, pass) =>
        site.forger.forge('faithful', values, frame)
          ? active.intercept(frame, 'to-device', pass)
          : pass(frame),
      );
    },
  };
}

/** Lets one more frame pass to the device, so that the time since the last sound one is known. */
export function afterNext(fault: Fault, onPassed: () => void): Fault {
  return {
    text: fault.text,
    start(site) {
      let active: ActiveFault | undefined;
      return toDevice((frame, pass) => {
        if (active) return active.intercept(frame, 'to-device', pass);
        active = fault.start(site);
        onPassed();
        pass(frame);
      });
    },
  };
}

/** Changes no frame itself. It puts into the journal a fault that the rig makes at the source. */
export function marker(text: string): Fault {
  return onChosen(text, { text, count: 1, share: 1 }, () => (frame, pass) => pass(frame));
}

export function babble(periodMs: number): Fault {
  return {
    text: `a node babbling every ${formatDuration(periodMs)}`,
    start(site) {
      every(site.timers, periodMs, () => {
        site.hit();
        site.send(site.forger.babble(site.random));
      });
      return untouched;
    },
  };
}

/**
 * Lets one frame pass, and then none for this long. The frames held back all go the moment the time is
 * up, so the length is not rounded to the sender's cycle, nor stretched by a gap in the sequence.
 */
export function silence(lengthMs: number, onEnd: (actualMs: number) => void): Fault {
  return {
    text: `a silence of ${formatDuration(lengthMs)}`,
    start(site) {
      let startMs: number | undefined;
      let state: 'silent' | 'due' | 'over' = 'silent';
      const held: (() => void)[] = [];
      const release = (): void => held.splice(0).forEach((send) => send());
      const end = (send: () => void): void => {
        send();
        if (state !== 'over') onEnd(site.timers.now() - startMs!);
        state = 'over';
      };
      return toDevice((frame, pass) => {
        if (startMs === undefined) {
          startMs = site.timers.now();
          after(site.timers, lengthMs, () => (held.length > 0 ? end(release) : (state = 'due')));
          pass(frame);
        } else if (state === 'silent') {
          site.hit();
          if (held.length < MAX_HELD_FRAMES) held.push(() => pass(frame));
        } else {
          end(() => pass(frame));
        }
      });
    },
  };
}
