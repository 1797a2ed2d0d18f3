// Opens one link and observes its inputs. It sends nothing but requests to read.
import { Channel } from '../rig/core/links/channel.js';
import { after, sleep, TimerScope, type Clock } from '../rig/core/time/clock.js';
import { messageOf } from '../rig/core/input-error.js';
import type { Profile } from './profile.js';

const LEAST_WAIT_MS = 1000;

export interface Probe {
  /** Why it could not be opened, or what ended the try. */
  trouble?: string;
  isOpened: boolean;
  /** The devices that gave a value. */
  heard: string[];
  /** Those that should have, and did not. */
  silent: string[];
  frames: number;
  noises: number;
  /** The requests that got no reply. */
  misses: number;
}

export async function probeLink(
  profile: Profile,
  name: string,
  clock: Clock,
  patienceMs?: number,
): Promise<Probe> {
  const { endpoint, wiring, settings } = profile.wired.get(name)!;
  const { timeout: replyMs = 0, 'connect-wait': waitMs = 0 } = settings as Partial<
    Record<'timeout' | 'connect-wait', number>
  >;
  const inputs = [...profile.signals.values()].filter(
    ({ link, direction, isSparse, isOnDemand, expression }) =>
      !expression && link === name && direction === 'from-device' && (!isSparse || isOnDemand),
  );
  const devices = [...new Set(inputs.map(({ device }) => device))];
  const heard = new Set<string>();
  const timers = new TimerScope(clock);
  let [frames, isAwaited] = [0, false];
  let trouble: string | undefined;
  let end = (): void => {};
  const stop = (message: string): void => {
    trouble ??= message;
    end();
  };
  const channel = new Channel({
    name,
    timers,
    journal: {
      record(entry) {
        if (entry.type !== 'frame' || entry.direction === 'noise') return;
        isAwaited = entry.direction === 'tx';
        frames += Number(!isAwaited);
      },
    },
    dial: () => endpoint.dial(clock),
    framer: () => wiring.framer('rig', timers),
    lostAfterMs: Infinity,
    reconnects: endpoint.reconnects,
    onLost: stop,
  });
  const driver = wiring.driver(channel, timers);

  try {
    await channel.open();
  } catch (error) {
    return {
      trouble: `${messageOf(error)}.`,
      isOpened: false,
      heard: [],
      silent: devices,
      frames,
      noises: 0,
      misses: 0,
    };
  }
  const sample = (_: string, values: object): void => {
    for (const input of inputs) if (input.name in values) heard.add(input.device);
    // One round more, in which a wrong address can show.
    if (heard.size === devices.length) after(timers, inputs[0]!.maxGapMs, end);
  };
  await clock.wait<void>((resolve) => {
    end = resolve;
    after(
      timers,
      inputs.length === 0
        ? 0
        : waitMs +
            (patienceMs ??
              Math.max(LEAST_WAIT_MS * devices.length, ...inputs.map(({ maxGapMs }) => maxGapMs))),
      resolve,
    );
    driver.activate(new Set(inputs.map((input) => input.name)), { look: sample, trouble: stop }, true);
  });
  driver.deactivate();
  // The last request has its time too.
  for (
    const untilMs = clock.now() + 2 * replyMs;
    isAwaited && frames > 0 && !trouble && channel.misses === 0 && clock.now() < untilMs;
  )
    await sleep(clock, 10);
  timers.end();
  await channel.close();
  return {
    trouble,
    isOpened: true,
    heard: [...heard],
    silent: devices.filter((device) => !heard.has(device)),
    frames,
    noises: channel.noises,
    misses: channel.misses,
  };
}
