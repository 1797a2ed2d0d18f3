// Tries one link read-only, and names the likely cause when it does not work.
import { holderText, lockBench } from '../adapters/bench-lock.js';
import { isSlave } from '../rig/core/bench.js';
import type { Clock } from '../rig/core/time/clock.js';
import { InputError } from '../rig/core/input-error.js';
import { counted } from '../rig/core/phrases.js';
import { hardwareOf, type ProfileLink } from './links.js';
import { probeLink, type Probe } from './probe.js';
import { loadProfile, type Profile } from './profile.js';
import type { ProfileOutline } from './schema.js';

const BAUDS = [9600, 19200, 38400, 57600, 115200, 4800, 2400, 1200];
const PARITIES = ['none', 'even', 'odd'];
const UNITS = [...Array.from({ length: 32 }, (_, index) => index + 1), 247];
const MODBUS_PATIENCE_MS = 250;

export interface Diagnosis {
  state: 'ok' | 'problem' | 'not tried';
  text: string;
}

interface Guess {
  text: string;
  adjust: (outline: ProfileOutline) => void;
}

const isMaster = ({ type, wiring }: ProfileLink): boolean =>
  type.protocol.name === 'modbus' && !isSlave(wiring);

const onLink = (name: string, change: Record<string, unknown>): Guess => ({
  text: `with ${Object.entries(change)
    .map(([key, value]) => `"${key}: ${String(value)}"`)
    .join(' and ')}`,
  adjust: ({ links }) => Object.assign(links[name]!, change),
});

/** The keys for what some Modbus devices do, where the try looked like that. A type refuses those that it lacks. */
function quirksOf({ type }: ProfileLink, { trouble = '', frames }: Probe): Record<string, unknown>[] {
  if (trouble.includes('was lost')) return [{ reconnect: true }];
  if (trouble) return [{ 'max-bits': 1 }, { 'max-registers': 1 }, { 'max-bits': 1, 'max-registers': 1 }];
  const gaps = frames > 0 ? ['40 ms', '200 ms'] : [];
  const other = { 'modbus-rtu': 'modbus-ascii', 'modbus-ascii': 'modbus-rtu' }[type.name];
  return [
    ...gaps.map((gap) => ({ 'request-gap': gap })),
    { 'connect-wait': '2 s' },
    ...(other && frames === 0 ? [{ type: other }] : []),
  ];
}

/** Other settings under which the device might answer, the likelier ones first. */
function guessesFor(link: ProfileLink, probe: Probe): Guess[] {
  const { name, settings } = link;
  const { baud, parity } = settings as { baud?: number; parity?: string };
  const isLineDoubted = parity !== undefined && probe.heard.length === 0;
  const parities = [parity, ...PARITIES.filter((other) => other !== parity)];
  const lines = (isLineDoubted ? parities : []).flatMap((other) =>
    BAUDS.filter((rate) => rate !== baud || other !== parity).map((rate) =>
      onLink(name, { ...(rate !== baud && { baud: rate }), ...(other !== parity && { parity: other }) }),
    ),
  );
  if (!isMaster(link)) return probe.noises > 0 ? lines : [];

  const [device] = probe.silent as [string];
  const units = UNITS.map((unit) => ({
    text: `with the unit id ${unit}`,
    adjust({ devices }: ProfileOutline): void {
      const own = devices[device]!;
      if (own.link?.toString() === name) own.unit = unit;
      else own.fixture = { link: name, unit };
    },
  }));
  return [...lines.slice(0, BAUDS.length - 1), ...units, ...lines.slice(BAUDS.length - 1)];
}

function usualCauses({ type, endpoint, wiring }: ProfileLink, { frames, noises }: Probe): string {
  if (isSlave(wiring) && noises === 0)
    return 'No master asked anything. Check where it sends to, and any "peer".';
  if (frames > 0)
    return 'Frames come, but not the ones that the profile describes. Check its identifiers, layouts and CRCs.';
  if (noises > 0) return 'Bytes come, but make no valid frame. Check the baud rate, parity, framing and CRC.';
  if (type.protocol.name === 'modbus')
    return 'Check the power and the wiring (A and B may be swapped), the baud rate and the unit id.';
  if (type.protocol.name === 'can') return 'Check the power, the bit rate and both terminators.';
  return `Check the power and ${endpoint.isFramed ? 'the ports that the device sends to and from' : 'the wiring'}. A device that only answers commands cannot be tried without driving it.`;
}

async function examine(profile: Profile, link: ProfileLink, clock: Clock): Promise<Diagnosis> {
  const probe = await probeLink(profile, link.name, clock);
  const retry = async ({ adjust }: Guess, patienceMs?: number): Promise<Probe | undefined> => {
    const changed = await loadProfile(profile.file, adjust).catch(() => undefined);
    return changed && probeLink(changed, link.name, clock, patienceMs);
  };
  const silence = `${probe.silent.join(', ')} gave no value.`;
  const flawOf = ({ trouble, silent, misses }: Probe): string | false =>
    trouble ?? (silent.length > 0 ? silence : misses > 0 && `${counted(misses, 'request')} got no reply.`);
  const flaw = isMaster(link) && probe.isOpened && flawOf(probe);
  for (const guess of flaw ? quirksOf(link, probe).map((quirk) => onLink(link.name, quirk)) : []) {
    const other = await retry(guess);
    if (other && !flawOf(other)) return { state: 'problem', text: `${flaw} It works ${guess.text}.` };
  }
  if (probe.trouble) return { state: 'problem', text: probe.trouble };
  if (flaw && probe.silent.length === 0)
    return { state: 'problem', text: `${flaw} Check the wiring, and that "timeout" is long enough.` };
  if (probe.silent.length === 0)
    return {
      state: 'ok',
      text:
        probe.heard.length > 0
          ? `${probe.heard.join(', ')} answered.`
          : 'It opened. It has no cyclic input to read.',
    };

  if (isSlave(link.wiring) && probe.frames > 0)
    return {
      state: 'not tried',
      text: `A master asks, but ${silence} It may write only once its reads are answered, which would drive it.`,
    };
  const patienceMs = isMaster(link) ? MODBUS_PATIENCE_MS : undefined;
  for (const guess of guessesFor(link, probe)) {
    const other = await retry(guess, patienceMs);
    if (other?.heard.includes(probe.silent[0]!))
      return { state: 'problem', text: `${silence} Something answers ${guess.text}.` };
  }
  return { state: 'problem', text: `${silence} ${usualCauses(link, probe)}` };
}

export async function diagnose(profile: Profile, link: ProfileLink, clock: Clock): Promise<Diagnosis> {
  if (profile.emulatedLinks.includes(link)) return { state: 'not tried', text: 'Its devices are emulated.' };
  if (link.wiring.drivesOnOpening)
    return { state: 'not tried', text: 'Opening the port would raise RTS and DTR, which are outputs.' };
  if (link.wiring.isMuteUnlessDriven)
    return { state: 'not tried', text: 'Its device speaks only in answer to commands, which are outputs.' };
  let unlock: (() => void) | undefined;
  try {
    unlock = await lockBench(await hardwareOf([link]), holderText('doctor'));
    return await examine(profile, link, clock);
  } catch (error) {
    if (error instanceof InputError) return { state: 'problem', text: error.message };
    throw error;
  } finally {
    unlock?.();
  }
}
