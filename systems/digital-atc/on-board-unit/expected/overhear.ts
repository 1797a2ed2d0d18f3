// Reads the frames on a unit's links as the unit has them, and gives its model those that it must take.
import type { Rig, Simulation } from 'safeside';
import { sequenceGuard } from 'safeside/protocols';
import { TACHOMETER_MS } from '../../atc-line.js';
import { codecOf, type Fix, type Message } from '../../layouts.js';
import type { UnitModel } from './model.js';

/** A CAN frame begins with its identifier and its length. */
const CAN_HEAD = 8;
const [TACHOMETER_ID, RECALL_ID] = [0x80, 0x301];
const OWN_IDS = [0x100, 0x200, 0x201, 0x300, 0x302];

export interface Hearer {
  model: UnitModel;
  noteMoment(): void;
  onLoaded(): void;
  onBadFrame(wrong: string): unknown;
  /** The profile gives a link another layout than the shipped one. */
  onForeign(): void;
}

/** Gives what to call when the unit has lost its power, and with that its counters. */
export function overhear(rig: Rig, simulation: Simulation, device: string, hearer: Hearer): () => void {
  const { model } = hearer;
  const guards = new Map<string, ReturnType<typeof sequenceGuard>>();
  const faulted = new Set<string>();
  const counters = new Map<number, number>();
  const isInTurn = (link: string, counter: unknown): boolean =>
    guards.getOrInsertComputed(link, sequenceGuard)(Number(counter), 256);
  const rawsOf = (layout: string, link: string, frame: Buffer): Record<string, unknown> | undefined => {
    const decoded = codecOf(layout).decode(frame);
    if (decoded && !decoded.flaw) return decoded.raws;
    if (!faulted.has(link)) hearer.onForeign();
    return undefined;
  };
  const listen = (
    port: string,
    layout: string,
    take: (raws: Record<string, unknown>, fromMs: number, toMs: number) => void,
  ): void => {
    const link = rig.link(device + port).name;
    simulation.overhear(link, (frame, direction, fromMs, toMs) => {
      const raws = direction === 'to-device' && rawsOf(layout, link, frame);
      if (!raws) return;
      hearer.noteMoment();
      take(raws, fromMs, toMs);
      hearer.noteMoment();
    });
  };

  listen('', 'message', (raws, fromMs, toMs) => {
    if (isInTurn('message', raws.serial) && raws.unit !== 0) model.hearMessage(raws as Message, fromMs, toMs);
  });
  listen('.transponder', 'transponder', (raws, _, toMs) => {
    if (raws.unit !== 0) model.hearFix({ ...(raws as Fix), 'to-go': Number(raws['to-go']) / 10 }, toMs);
  });
  listen('.service', 'service', ({ slot, first, last, data }, fromMs) => {
    if (slot === 0) return;
    model.hearLoad(Number(slot) - 1, Boolean(first), Boolean(last), String(data), fromMs);
    if (!last) return;
    counters.clear();
    hearer.onLoaded();
  });

  const vehicle = rig.link(`${device}.vehicle`).name;
  simulation.overhear(vehicle, (frame, direction, fromMs) => {
    const id = frame.length > CAN_HEAD + 2 ? frame.readUInt32BE() : 0;
    if (direction === 'to-device') {
      const raws = id !== RECALL_ID && rawsOf('vehicle', vehicle, frame.subarray(CAN_HEAD));
      if (!raws || id !== TACHOMETER_ID || !isInTurn('tachometer', raws.counter)) return;
      const wasMissed = fromMs - model.sampleMs > 2 * TACHOMETER_MS;
      if (wasMissed) hearer.noteMoment();
      model.hearSample(fromMs);
      if (wasMissed) hearer.noteMoment();
      return;
    }
    if (!OWN_IDS.includes(id) || !model.isReady) return;
    const [last, counter] = [counters.get(id), frame.at(-2)!];
    counters.set(id, counter);
    if (last !== undefined && counter !== (last + 1) % 256)
      hearer.onBadFrame(`counter ${counter} after ${last} in 0x${id.toString(16)}`);
  });
  simulation.watchJournal((event) => {
    if (event.type === 'fault') faulted.add(event.link);
    if (event.type === 'refused' && event.link === vehicle && event.cause === 'crc')
      simulation.timers.at(simulation.timers.now(), () => hearer.onBadFrame('a wrong CRC'));
  });
  return () => [guards, counters].forEach((all) => all.clear());
}
