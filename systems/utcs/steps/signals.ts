// What the centre's commands mean on the line, as derived signals. Each method gives its signal's name.
import { InputError, type Derivation, type Rig } from 'safeside';
import { named } from 'safeside/line';
import { LIES } from '../datagrams.js';
import type { Run } from '../run.js';
import { UtcsSimulator } from './simulator.js';

const NONE = 'none';

const round = (lengthM: number): number => Math.round(100 * lengthM) / 100 + 0;

export const listOfTrains = (names: readonly string[]): string => names.toSorted().join(', ') || 'no train';

export class CentreSignals {
  private readonly centre: UtcsSimulator;

  constructor(private readonly rig: Rig) {
    this.centre = rig.use(UtcsSimulator);
  }

  pathBefore(name: string, place: string): string {
    const run = this.centre.run(name);
    const placeM = this.centre.placeOn(run, place);
    return this.ofCommand(`end of the path of ${name} before ${place}`, run, (limitM) => placeM - limitM);
  }

  pathBeyond(name: string, place: string): string {
    const run = this.centre.run(name);
    const placeM = this.centre.placeOn(run, place);
    return this.ofCommand(`end of the path of ${name} beyond ${place}`, run, (limitM) => limitM - placeM);
  }

  /** Behind the other's rear with radio, and behind the block of its rear with track circuits. */
  pathBehind(name: string, other: string): string {
    const [run, { train }] = [this.centre.run(name), this.centre.run(other)];
    const rearM = (): number => {
      const [rear] = this.rig.line.railway.move(train).ways;
      if (!this.hasBlocks) return (run.route.startOf(rear!) ?? NaN) + rear!.lengthM - train.rearToGoM;
      return (
        run.route.startOf(run.route.ways.find(({ segment }) => segment.block === rear!.segment.block)!) ?? NaN
      );
    };
    if (Number.isNaN(rearM())) throw new InputError(`the train "${other}" is not on the route of "${name}".`);
    return this.ofCommand(`end of the path of ${name} behind ${other}`, run, (limitM) => rearM() - limitM);
  }

  /** From the way in which the centre has a train's rear to the right one. With track circuits, any way of the block is right. */
  trackingError(name: string): string {
    const run = this.centre.run(name);
    return this.ofCommand(`error in the tracking of ${name}`, run, () => {
      const [tracked, rear] = [run.trackedWay!, run.train.ways[0]!];
      if (this.hasBlocks && tracked.segment.block === rear.segment.block) return 0;
      return (run.route.startOf(rear) ?? NaN) - (run.route.startOf(tracked) ?? NaN);
    });
  }

  /** How far beyond a place a train's own equipment has its limit. One that has none may not move. */
  limitBeyond(name: string, place: string): string {
    const [run, onBoard] = [this.centre.run(name), this.centre.onBoardOf(name)];
    const placeM = this.centre.placeOn(run, place);
    const read = (): number => round((onBoard.limitM ?? Math.min(placeM, run.train.runM)) - placeM);
    return this.derive(`limit of ${name} beyond ${place}`, { type: 'number', unit: 'm', read });
  }

  /** Counts the trains that get a path from now on. */
  newPaths(): string {
    const runs = (): Run[] => [...this.centre.utcs.runs.keys()];
    for (const run of runs()) run.limitM = undefined;
    const read = (): number => runs().filter(({ limitM }) => limitM !== undefined).length;
    return this.derive('trains with a new path', { type: 'number', read });
  }

  applications(name: string): string {
    const onBoard = this.centre.onBoardOf(name);
    return this.derive(`brake applications of ${name}`, { type: 'number', read: () => onBoard.applications });
  }

  /** The trains that a crossing is controlled for. */
  trainsAt(name: string): string {
    const { utcs } = this.centre;
    const terminal = utcs.crossings[named('crossing', utcs.railway.line.crossings, name).index]!;
    const nameOf = (id: number): string =>
      [...utcs.runs.keys()].find((run) => run.id === id)?.train.name ?? `number ${id}`;
    return this.derive(`trains of the crossing ${name}`, {
      type: 'text',
      read: () => listOfTrains(terminal.trains.map(nameOf)),
    });
  }

  /** The lie that the centre has last called. */
  callOf(name: string): string {
    const terminal = this.centre.terminalOf('points', name);
    const read = (): string => {
      const call = terminal.received.at(-1);
      return call?.name === 'points-call' ? (LIES[call.lie] ?? NONE) : 'not yet sent';
    };
    return this.derive(`call of the points ${name}`, { type: 'text', read });
  }

  setback(): string {
    return this.derive('setback of the stamps', {
      type: 'number',
      unit: 'ms',
      read: () => this.centre.utcs.monitor.setbackMs,
    });
  }

  private get hasBlocks(): boolean {
    return this.centre.utcs.terms.terminals === 'digital-atc';
  }

  /** A length that follows from the end of a train's path. It is unknown once the centre has stopped commanding that train. */
  private ofCommand(label: string, run: Run, lengthOf: (limitM: number) => number): string {
    const read: Derivation['read'] = () =>
      !this.centre.isCommanded(run)
        ? undefined
        : run.limitM === undefined
          ? NONE
          : round(lengthOf(run.limitM));
    return this.derive(label, { type: 'number', unit: 'm', names: [NONE], read });
  }

  private derive(label: string, derivation: Derivation): string {
    return this.rig.line.derive(label, { ...derivation, answerer: () => ({ by: [this.centre.device] }) });
  }
}
