// What the specification says at all times of the cab, the position, the database in use and the recorder.
import type { Interval } from 'safeside';
import { QUEUE_MS } from './brake-rules.js';
import type { Duty, Place } from './moment.js';
import { dutiesIn, known, rounded, spanOf, type Report, type Rule, type View } from './rule.js';

const DIAL_KMH = 110;
export const RECORD_MS = 300;
const LAST_RECORD = 0xffff;

const lampOf = (kmh: number): number => Math.min(DIAL_KMH, 5 * Math.floor(kmh / 5 + 1e-6));

const placesIn = (view: View): Place[] | undefined =>
  known(view.moments(view.figures['display-time']), ({ place }) => place);

/** The reports that a field of this one may still agree with. */
const lately = (view: View): Report['shown'][] =>
  view.reports(view.figures['display-time']).map(({ shown }) => shown);

/** The brake may be on for a restriction that was near when it last looked. */
const groundsIn = (view: View): Duty['grounds'] | undefined =>
  dutiesIn(view, view.figures['reaction-time'])?.flatMap(({ grounds }) => grounds);

const exactly =
  (...signals: string[]): Rule['judge'] =>
  () =>
  (view) => {
    const places = placesIn(view);
    const wrong = signals.find((signal) => {
      const value = view.shown[signal];
      return value !== undefined && places?.every(({ exact }) => signal in exact && exact[signal] !== value);
    });
    return wrong && `${wrong} ${view.shown[wrong]} in place of ${places!.at(-1)!.exact[wrong]}`;
  };

/** `step` is the resolution of the signal's field. */
const ranging =
  (signal: string, step: number, of: (place: Place) => Interval | undefined): Rule['judge'] =>
  () =>
  (view) => {
    const all = known(view.moments(view.figures['display-time']), ({ place }) => place && of(place));
    const [[least, most], value] = [all ? spanOf(all) : [NaN, NaN], Number(view.shown[signal])];
    const isOutside = value < least - step || value > most + step;
    return isOutside && `${value} in place of ${rounded(least)} to ${rounded(most)}`;
  };

const cabRules: Rule[] = [
  {
    name: "The cab shows the permitted speed, a pattern's target, or 0 under the emergency brake",
    concern: 'safety',
    signal: 'cab-speed',
    on: ['emergency'],
    judge: () => (view) => {
      const [kmh, reports] = [Number(view.shown['cab-speed']), lately(view)];
      if (kmh !== lampOf(kmh) && !Number.isNaN(kmh)) return `${kmh} km/h, which has no lamp`;
      if (kmh === 0 && reports.some(({ emergency }) => emergency)) return false;
      if (reports.every(({ emergency }) => emergency))
        return kmh > 0 && `${kmh} km/h under the emergency brake`;
      const [duties, grounds] = [dutiesIn(view, view.figures['display-time']), groundsIn(view)];
      if (!duties || !grounds || Number.isNaN(kmh)) return false;
      const isTarget = grounds.some(({ pattern, toKmh }) => pattern && lampOf(toKmh) === kmh);
      if (isTarget && reports.some(({ braking }) => (braking ?? 'pattern') === 'pattern')) return false;
      if (reports.every(({ braking }) => braking === 'pattern'))
        return `${kmh} km/h while braking on a pattern`;
      const [least, most] = spanOf(duties.map(({ permittedKmh }) => permittedKmh)).map(lampOf) as Interval;
      return (kmh < least || kmh > most) && `${kmh} km/h in place of ${kmh < least ? least : most} km/h`;
    },
  },
  {
    name: 'The red zero is lit when the cab shows 0, and only then',
    signal: 'red-zero',
    on: ['red-zero'],
    judge: () => (view) =>
      lately(view).every((shown) => (shown['cab-speed'] === 0) !== view.shown['red-zero']) &&
      `${view.shown['red-zero']} at ${view.shown['cab-speed']} km/h`,
  },
  {
    name: 'The monitor shows how and why the train is braked',
    signal: 'braking',
    on: ['braking'],
    judge: () => (view) => {
      const [{ braking, reason }, reports] = [view.shown, lately(view)];
      const said = `${braking} because of ${reason}`;
      if (reports.some(({ emergency }) => emergency))
        return reports.every(({ emergency }) => emergency) && braking !== 'emergency' && said;
      if (braking === 'none' && reason === 'none') {
        const duties = reports.every(({ notch }) => notch) && dutiesIn(view, view.figures['display-time']);
        return duties && duties.every(({ mustBrake }) => mustBrake) && `${said}, with the brake on`;
      }
      if (reports.every((one) => one.notch === 0 && one.braking === braking))
        return `${said}, with no brake on`;
      // While a brake is being taken off, its ground may have gone.
      const grounds = dutiesIn(view, view.figures['release-time'])?.flatMap((duty) => duty.grounds);
      const present = groundsIn(view);
      const isRight = (present?.[0] ? present : grounds)?.some(
        (one) => one.reason === reason && braking === (one.pattern ? 'pattern' : 'ceiling'),
      );
      return (
        isRight === false && reports.every((one) => one.braking === braking && one.reason === reason) && said
      );
    },
  },
  {
    name: 'The approach lamp warns of each pattern, and of nothing else',
    concern: 'timing',
    signal: 'lamp',
    on: ['approach-lamp'],
    judge: () => (view) => {
      const withinMs = view.figures['reaction-time'];
      const isBraked = view.reports(withinMs).some(({ shown }) => shown.notch || shown.emergency);
      const duties = !isBraked && dutiesIn(view, withinMs);
      if (!duties) return false;
      return view.shown['approach-lamp']
        ? !duties.some(({ mayWarn }) => mayWarn) && 'lit with no pattern near'
        : duties.every(({ mustWarn }) => mustWarn) && 'dark with a pattern near';
    },
  },
];

const knowledgeRules: Rule[] = [
  {
    name: 'It works from the side that the latest valid message picks',
    concern: 'safety',
    signal: 'database',
    on: ['emergency'],
    judge: exactly('board', 'side', 'version'),
  },
  {
    name: 'Its circuit and stopping point are those of the latest valid message, and only a fix locates it',
    concern: 'safety',
    signal: 'circuit',
    on: ['permitted', 'located'],
    judge: exactly('block', 'company', 'stop', 'located'),
  },
  {
    name: "Its position is the pulses' own, from the latest fix",
    concern: 'safety',
    signal: 'to-go',
    on: ['to-go'],
    judge: ranging('to-go', 0.1, ({ toGoM }) => toGoM),
  },
  {
    name: 'The distance is that to the stopping point',
    signal: 'distance',
    on: ['distance'],
    judge: ranging('distance', 1, ({ distanceM }) => distanceM),
  },
  {
    name: 'The permitted speed is the lowest of the limit and the patterns',
    concern: 'safety',
    signal: 'permitted',
    on: ['permitted'],
    judge: ranging('permitted', 0.15, ({ duty }) => duty?.permittedKmh),
  },
  {
    name: 'It counts each valid message, and no other',
    concern: 'protocol',
    signal: 'accepted',
    on: ['accepted'],
    judge: () => (view) => {
      const counts = known(view.moments(view.figures['display-time']), ({ accepted }) => accepted);
      const isWrong = counts && !counts.some((count) => count % 256 === view.shown.accepted);
      return isWrong && `${view.shown.accepted} in place of ${counts.at(-1)! % 256}`;
    },
  },
];

const equipmentRules: Rule[] = [
  {
    name: 'A sound part is not reported',
    signal: 'part',
    on: ['failed-part'],
    judge:
      () =>
      ({ shown, model }) => {
        const part = String(shown['failed-part']);
        return part !== 'none' && !model.onceFailed.has(part) && part;
      },
  },
  {
    name: 'The recorder stores a record every 300 ms, and numbers them in order',
    concern: 'timing',
    signal: 'record',
    on: ['record', 'emergency'],
    judge() {
      let last: Report | undefined;
      return (view) => {
        const { shown, before, figures, fromMs, toMs, soundMs } = view;
        const slackMs = figures.jitter + QUEUE_MS;
        const previous = last;
        if (shown.record !== undefined) last = view;
        const gapMs = fromMs - Math.max(soundMs + RECORD_MS, previous?.toMs ?? 0);
        if (gapMs > RECORD_MS + slackMs) return `none for ${Math.round(gapMs)} ms`;
        if (shown.record === undefined || !previous) return false;
        const [from, to] = [Number(previous.shown.record), Number(shown.record)];
        const said = `number ${to} after ${from}`;
        if (!before)
          return (to === 0 || (to - from - 1 + LAST_RECORD) % LAST_RECORD > LAST_RECORD / 2) && said;
        if (to !== (from % LAST_RECORD) + 1) return said;
        // One period may be stretched by the bus, and several together hardly.
        for (const [back, earlier] of view
          .reports(10 * RECORD_MS)
          .toReversed()
          .entries()) {
          const spareMs = back * figures.jitter + QUEUE_MS;
          if (
            fromMs - earlier.toMs - spareMs > back * RECORD_MS ||
            toMs - earlier.fromMs + spareMs < back * RECORD_MS
          )
            return `one every ${Math.round((toMs - earlier.toMs) / back)} ms`;
        }
        return false;
      };
    },
  },
];

export const reportRules = [...cabRules, ...knowledgeRules, ...equipmentRules];
