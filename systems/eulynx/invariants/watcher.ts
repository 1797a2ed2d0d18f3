// Listens to a RaSTA device throughout each scenario, whether the link's driver or a step speaks to it.
import { after, type Rig, type Simulation, type Timer, type Watcher } from 'safeside';
import type { LinkSettings } from 'safeside/protocols';
import { forbid, RULES, type Note } from './departures.js';
import { LinkWatch, SILENT_MS } from './link-watch.js';
import { EITHER, Orders } from './orders.js';
import { SessionWatch } from './session-watch.js';
import { SORTS } from './sorts.js';

export const watcher: Watcher = (rig, simulation, device) => {
  const { timers } = simulation;
  const { kind, link } = rig.device(device);
  const [sort, isPoint] = [SORTS[kind!], kind === 'sci-point'];
  const given = link === undefined ? undefined : rig.link(link).settings;
  const settings = given && 'maxAgeMs' in given ? (given as LinkSettings) : undefined;
  const ms = (name: string): number =>
    rig.parameter(`${device}.${name}`, 'ms') + rig.parameter(`${device}.lateness`, 'ms');
  const note = forbid(rig, simulation, device, {
    ...RULES.rasta,
    ...(sort && RULES.sci),
    ...(isPoint && RULES.point),
  });

  const orders = sort && new Orders(sort, timers);
  const session =
    orders &&
    settings &&
    new SessionWatch({ ...settings, device, reactionMs: ms('reaction-time') }, sort, orders, note);
  const derive = (signal: string, read: () => string | undefined): void =>
    simulation.derive(`${device}.${signal}`, { type: 'text', read: () => read() ?? 'nothing' });
  for (const { signal, telegram, field } of sort?.status ?? [])
    derive(signal, () => session?.reported(telegram, field));
  for (const order of sort?.orders ?? []) derive(order.signal, () => orders!.valueOf(order));
  if (orders) simulation.derive(`${device}.commanded`, { type: 'boolean', read: () => orders.isCommanded });
  if (!settings) return;
  if (session && isPoint) watchFailures(rig, simulation, device, { session, orders, note });

  const watch = new LinkWatch({ ...settings, slackMs: ms('tolerance') }, note, session);
  watch.start(timers);
  simulation.overhear(link!, (frame, direction, ...at) =>
    direction === 'to-device' ? watch.give(frame, ...at) : watch.hear(frame, ...at),
  );
  // A device may ride through a cut that is shorter than it has to fall silent.
  let dying: Timer | undefined;
  simulation.overhearWrites(({ [`${device}.power-cut`]: isCut }, delivery) => {
    if (isCut === undefined) return;
    dying?.cancel();
    watch.deadMs = isCut && delivery ? delivery.toMs + SILENT_MS : Infinity;
    if (!isCut) return;
    watch.forget();
    session?.lose(false);
    orders?.restart(false);
    if (delivery) dying = after(timers, SILENT_MS, () => (session?.lose(true), orders?.restart(true)));
  });
};

/** Holds a point's `movement-failed` to the commands that it has had. */
function watchFailures(
  rig: Rig,
  simulation: Simulation,
  device: string,
  { session, orders, note }: { session: SessionWatch; orders: Orders; note: Note },
): void {
  const ms = (name: string): number => rig.parameter(`${device}.${name}`, 'ms');
  const [cutOffMs, crossingMs] = [ms('cut-off-time') - ms('tolerance'), ms('reaction-time') + ms('lateness')];
  let [beganMs, commandedMs, hasFailed, isForced, wasForced] = [-Infinity, -Infinity, false, false, false];
  simulation.overhearWrites(({ [`${device}.trail`]: trail }) => {
    if (trail !== undefined) wasForced = (isForced = trail === true) || wasForced;
  });
  orders.onCommand = (before, { fromMs, toMs }) => {
    const order = orders.valueOf();
    if (order === EITHER || before === EITHER) beganMs = -Infinity;
    else if (order !== before || hasFailed) beganMs = fromMs;
    [commandedMs, hasFailed, wasForced] = [toMs, false, isForced];
  };
  session.onReport = ({ name }, { fromMs, toMs }) => {
    // One that crosses a command is of the movement before, and a wheel may stop a movement at any time.
    if (name !== 'movement-failed' || fromMs < commandedMs + crossingMs || wasForced) return;
    const [order, position] = [orders.valueOf(), session.reported('position', 'position')];
    if (hasFailed || order === 'nothing' || order === position || toMs - beganMs < cutOffMs)
      note('failure', {
        order,
        position,
        after: `${Math.round(toMs - commandedMs)} ms`,
        isRepeat: hasFailed,
      });
    hasFailed = true;
  };
}
