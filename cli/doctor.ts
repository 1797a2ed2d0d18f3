// `safeside doctor`: lists the ports, measures the timer, and tries each link.
import { listCanInterfaces } from '../adapters/can/socketcan.js';
import { listPorts } from '../adapters/serial-ports.js';
import { diagnose } from '../hardware-profiles/diagnosis.js';
import { loadProfile } from '../hardware-profiles/profile.js';
import { printable } from '../reports/markup.js';
import type { Clock } from '../rig/core/time/clock.js';
import { RealClock, STALL_MS } from '../rig/core/time/real-clock.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { defaultProfile } from '../runner/selection.js';

const TICKS = 100;
const TICK_MS = 10;

const say = (text: string): void => console.log(printable(text));

async function describeTimer(clock: Clock): Promise<string> {
  const latenessMs: number[] = [];
  while (latenessMs.length < TICKS) {
    const dueMs = clock.now() + TICK_MS;
    latenessMs.push(
      await clock.wait<number>((resolve) => clock.at(dueMs, () => resolve(clock.now() - dueMs))),
    );
  }
  latenessMs.sort((a, b) => a - b);
  const [median, worst] = [latenessMs[TICKS / 2]!, latenessMs.at(-1)!];
  const advice =
    worst > STALL_MS
      ? ' This machine stalls, so tight limits may be inconclusive. Close other programs.'
      : '';
  return `${TICKS} ticks of ${TICK_MS} ms were late by ${median.toFixed(2)} ms (median) and ${worst.toFixed(2)} ms (worst).${advice}`;
}

export default async function doctor(options: { profile?: string }): Promise<number> {
  const profile = await loadProfile(options.profile ?? defaultProfile());
  const ports = (await listPorts()).map(({ path, manufacturer, serialNumber }) =>
    [path, manufacturer, serialNumber && `serial-number ${serialNumber}`].filter(Boolean).join(', '),
  );
  const buses = listCanInterfaces().map(({ name, isUp }) => `${name}, ${isUp ? 'up' : 'down'}`);
  for (const [heading, lines] of [
    ['Serial ports', ports],
    ['CAN interfaces', buses],
  ] as const)
    say(`${heading}:${lines.map((line) => `\n  ${line}`).join('') || ' none'}`);

  const clock = new RealClock();
  say(`Timer: ${await describeTimer(clock)}`);
  say(`Links of "${profile.name}", tried without driving anything:`);
  let exitCode: number = EXIT.pass;
  for (const link of profile.wired.values()) {
    const { state, text } = await diagnose(profile, link, clock);
    say(
      `  ${state.padEnd(11)}${link.name} (${link.type.name}, ${profile.links.get(link.name)!.address}): ${text}`,
    );
    if (state === 'problem') exitCode = EXIT.unproven;
  }
  clock.stop();
  return exitCode;
}
