// Draws one case from a seed: a link, a device's true waveform, a misbehaviour and a check.
import { randomOf } from '../../rig/core/random.js';
import { LINKS } from './links.js';

const CHECKS = [
  'is',
  'waits',
  'becomes',
  'becomes',
  'between',
  'stays',
  'stays after',
  'never',
  'before',
  'pulse',
  'period',
];

function troublesOf(name) {
  const { isPolled, hasCounter } = LINKS[name];
  return [
    ...['silence', 'loss', 'stall', 'interruption'],
    ...(isPolled ? ['delay'] : []),
    ...(hasCounter ? ['replay', 'restart'] : []),
    ...(name === 'can' ? [] : ['invalid']),
    ...(name === 'can' || name.includes('modbus') ? ['refusal'] : []),
  ];
}

/** The times of `early` and of a trouble count from the first step, and those of `response` from the order's arrival. */
export function draw(seed) {
  const random = randomOf('simulator', seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const link = pick(Object.keys(LINKS));
  const { cycleMs } = LINKS[link];
  // A shorter pulse than this may fall between two samples.
  const gapMs = 100 + 3 * cycleMs;
  const time = (least, most) => Math.round(10 * gapMs * (least + random() * (most - least))) / 10;
  const width = () => time(1.05, 4);
  const kind = pick(CHECKS);
  const check = { kind, leadMs: time(0, 3), shortMs: time(0.5, 3) };
  check.longMs = check.shortMs + time(0.5, 4);
  if (['becomes', 'before', 'stays after'].includes(kind) && random() < 0.25) check.repeatMs = time(0.5, 3);

  const wave = () => {
    const response = random() < 0.15 ? [] : [random() < 0.15 ? 0 : time(0, 6)];
    while (response.length > 0 && response.length < 3 && random() < (kind === 'pulse' ? 0.6 : 0.3))
      response.push(response.at(-1) + width());
    const isEarly = random() < 0.15 && check.leadMs > 0;
    if (isEarly)
      return {
        initial: 0,
        early: [random() * check.leadMs],
        response: response.map((atMs) => atMs + 1.05 * gapMs),
      };
    return { initial: Number(random() < (kind === 'never' ? 0.4 : 0.1)), early: [], response };
  };
  const waves = { a: wave(), b: wave() };
  if (kind === 'stays' && waves.a.response.length > 0 && random() < 0.3)
    waves.a = {
      initial: 0,
      early: [],
      response: [waves.a.response[0], waves.a.response[0] + (check.glitchMs = time(0.01, 1))],
    };
  if (kind === 'period') {
    [check.periodMs, check.jitterMs] = [3 * gapMs, gapMs];
    const [oddOne, shiftMs] = [Math.floor(random() * 5), pick([0, 1, 1]) * time(-1.9, 2.5)];
    const count = random() < 0.1 ? 2 : 7;
    const response = Array.from(
      { length: count },
      (_, index) => check.shortMs + index * check.periodMs + (index > oddOne ? shiftMs : 0),
    );
    waves.a = { initial: 0, early: [], response };
  }

  const trouble = (name) => {
    const fromMs = random() < 0.1 ? 0 : time(0, 10);
    return { name, fromMs, toMs: fromMs + (random() < 0.2 ? 1e6 : cycleMs + 5 + time(0, 5)), draw: random() };
  };
  const troubles = random() < 0.3 ? [] : [trouble(pick(troublesOf(link)))];
  if (troubles[0]?.name !== 'stall' && random() < 0.1) troubles.push(trouble('stall'));
  return {
    seed,
    link,
    cycleMs,
    gapMs,
    phase: random(),
    counter: Math.floor(random() * 256),
    check,
    waves,
    troubles,
  };
}
