// What the specification says of the two brakes at all times.
import type { Moment } from './moment.js';
import { dutiesIn, rounded, type Report, type Rule, type View } from './rule.js';

/** A unit may take this long to see from its samples that the train stands, or may take this speed for a stand. */
const STAND = { ms: 400, kmh: 1.5 };
/** A frame may wait this long for the bus. */
export const QUEUE_MS = 20;
const REFUSALS = ['database', 'version', 'company'];

const isEmergency = ({ shown }: Report): boolean => shown.emergency === true;
const speedIn = (view: View): string => `${rounded(view.moments(0).at(-1)!.kmh)} km/h`;
const settling = (view: View): Moment[] => view.moments(view.figures['reaction-time'] + STAND.ms);

/** What the service brake does beside the emergency brake is left open. */
const isFree = (view: View, withinMs: number): boolean =>
  !view.reports(withinMs).some(isEmergency) && view.moments(withinMs).every(({ possible }) => !possible[0]);

const emergencyRules: Rule[] = [
  {
    name: 'The emergency brake is on from power-up, and while it has a cause',
    concern: 'safety',
    signal: 'lack-of-emergency',
    on: ['emergency'],
    judge: () => (view) => {
      const moments = isEmergency(view) ? [] : view.moments(50);
      const cause = moments[0]?.due.find((one) => moments.every(({ due }) => due.includes(one)));
      return cause && `off in spite of ${cause}`;
    },
  },
  {
    name: 'The emergency brake comes off only at a stand',
    concern: 'safety',
    signal: 'end-of-emergency',
    on: ['emergency'],
    judge: () => (view) =>
      view.before?.shown.emergency === true &&
      !isEmergency(view) &&
      settling(view).every(({ kmh }) => kmh > STAND.kmh) &&
      `off at ${speedIn(view)}`,
  },
  {
    name: 'The emergency brake needs a cause, and comes off at a stand without one',
    signal: 'emergency',
    on: ['emergency'],
    judge: () => (view) => {
      const moments = isEmergency(view) && view.before ? settling(view) : [];
      if (moments.length === 0 || moments.some(({ possible }) => possible[0])) return false;
      if (!isEmergency(view.before!)) return `applied without a cause, at ${speedIn(view)}`;
      return moments.every(({ kmh }) => kmh === 0) && 'still on at a stand, with no cause left';
    },
  },
  {
    name: "The emergency brake's reason is the first of its causes",
    signal: 'cause',
    on: ['emergency'],
    judge() {
      /** When each may first have come, since the brake was last off. */
      const onsetsMs = new Map<string, number>();
      /** From when each has had to show, without a break. */
      let dueMs = new Map<string, number>();
      return (view) => {
        if (!isEmergency(view)) {
          onsetsMs.clear();
          dueMs.clear();
          return false;
        }
        const moments = settling(view);
        for (const { atMs, possible } of moments) for (const one of possible) onsetsMs.getOrInsert(one, atMs);
        const { due, atMs } = moments.at(-1)!;
        dueMs = new Map(due.map((cause) => [cause, dueMs.get(cause) ?? atMs]));
        const reason = String(view.shown.reason);
        if (!view.before || !view.reports(view.figures['display-time']).every(isEmergency)) return false;
        if (reason === 'none' && moments.some((one) => one.due.includes('power-up'))) return false;
        if (!onsetsMs.has(reason)) return `${reason}, where only ${[...onsetsMs.keys()].join(', ')} came`;
        const isRival = (cause: string): boolean =>
          cause !== 'power-up' && !(REFUSALS.includes(cause) && REFUSALS.includes(reason));
        const first = due.find((cause) => isRival(cause) && dueMs.get(cause)! < onsetsMs.get(reason)!);
        return first && `${reason}, though ${first} came first`;
      };
    },
  },
];

const serviceRules: Rule[] = [
  {
    name: 'The service brake is on above the permitted speed, and holds a train at its stopping point',
    concern: 'safety',
    signal: 'lack-of-brake',
    on: ['emergency'],
    judge: () => (view) => {
      const withinMs = view.figures['reaction-time'];
      const duties =
        view.shown.notch === 0 && !view.reports(withinMs).some(isEmergency) && dutiesIn(view, withinMs);
      if (!duties || !duties.every(({ mustBrake }) => mustBrake)) return false;
      return `off at ${speedIn(view)}, with ${rounded(duties.at(-1)!.permittedKmh[1])} km/h permitted`;
    },
  },
  {
    name: 'The service brake is off well below the permitted speed',
    signal: 'brake',
    on: ['emergency'],
    judge: () => (view) => {
      if (view.shown.notch === 0 || !view.before) return false;
      const isNew = view.before.shown.notch === 0;
      const withinMs = view.figures[isNew ? 'reaction-time' : 'release-time'];
      const duties = isFree(view, withinMs) && dutiesIn(view, withinMs);
      if (!duties || duties.some(({ mayApply, grounds }) => (isNew ? mayApply : grounds[0]))) return false;
      const permitted = `${rounded(duties.at(-1)!.permittedKmh[0])} km/h permitted`;
      return `${isNew ? 'applied' : 'still on'} at ${speedIn(view)}, with ${permitted}`;
    },
  },
  {
    name: 'The service brake rises by one notch at a time, up to full service',
    signal: 'step',
    on: ['emergency'],
    judge() {
      let roseMs = -Infinity;
      return (view) => {
        const [from, to] = [Number(view.before?.shown.notch), Number(view.shown.notch)];
        if (to > (view.model.knowledge.use?.database.train.notches ?? Infinity)) return `notch ${to}`;
        if (!(to > from) || view.reports(view.figures['display-time']).some(isEmergency)) return false;
        const gapMs = view.toMs - roseMs;
        roseMs = view.fromMs;
        if (to > from + 1) return `from notch ${from} to ${to}`;
        const isHurried = from > 0 && gapMs < view.figures['step-time'] - QUEUE_MS;
        return isHurried && `notch ${to} only ${Math.round(gapMs)} ms after the one before`;
      };
    },
  },
];

export const brakeRules = [...emergencyRules, ...serviceRules];
