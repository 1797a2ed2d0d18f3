// Knows the train's circuit, how far that has to go, the way to the stopping point, and the database in use.
import { codeOf, nameOf, type Fix, type Message } from '../layouts.js';
import type { CircuitRecord } from '../patterns/database.js';
import type { Boards, Refusal, Selection } from './boards.js';

const codeIn = (name: string): string => name.slice(name.indexOf('/') + 1);

export class Locator {
  selection: Selection | undefined;
  /** From the train's own circuit to the stopping point. It is a new array whenever it changes. */
  path: CircuitRecord[] = [];
  isLocated = false;
  /** Why the latest sound message could not be used. */
  refusal: Refusal | undefined;
  /** What the odometer will read at the end of the train's circuit. */
  protected endM = 0;
  private latest: Message | undefined;

  /** A train may be `reachM` further on than its wheels say. */
  constructor(
    protected readonly boards: Boards,
    protected readonly reachM: number,
  ) {}

  /** Until a transponder has said otherwise, the train may be at the very end. */
  toGoM(runM: number): number {
    return this.isLocated ? this.endM - runM : 0;
  }

  /** Gives whether it was accepted. */
  hearMessage(message: Message, runM: number): boolean {
    if (!this.refusal && this.isLikeLatest(message)) return true;
    const name = nameOf(message.company, codeOf(message.unit, message.circuit));
    const entered = this.selection ? this.wayTo((one) => one === name, runM) : [];
    if (!entered) return this.hearStray(message, runM);

    const selection = this.selectionFor(message, name, entered);
    if (typeof selection === 'string') this.refusal = selection;
    if (typeof selection !== 'object') return false;
    const path = this.pathTo(message, selection.circuits.get(name)!, selection);
    if (!path) return false;

    for (const { lengthM } of entered.slice(1)) this.endM += lengthM;
    // The message shows that the train has come at least this far.
    if (entered.length > 1) this.endM = Math.min(this.endM, runM + path[0]!.lengthM);
    [this.selection, this.path, this.latest, this.refusal] = [selection, path, message, undefined];
    return true;
  }

  hearFix(fix: Fix, runM: number): void {
    const name = nameOf(fix.company, codeOf(fix.unit, fix.circuit));
    const entered = this.selection && this.wayTo((one) => one === name, runM);
    if (!entered || fix['to-go'] > entered.at(-1)!.lengthM) return;
    this.endM = entered.slice(1).reduce((endM, { lengthM }) => endM - lengthM, runM + fix['to-go']);
    this.isLocated = true;
  }

  /** A message for no circuit that the train can be in. Just beyond a boundary, that is a wrong company. */
  protected hearStray(message: Message, runM: number): boolean {
    const code = String(codeOf(message.unit, message.circuit));
    const beyond = this.wayTo((name) => codeIn(name) === code, runM)?.at(-1);
    if (beyond && beyond.zone !== this.selection!.zone.name) this.refusal = 'company';
    return false;
  }

  protected selectionFor(
    { company, version }: Message,
    name: string,
    entered: CircuitRecord[],
  ): Selection | Refusal | undefined {
    const isSwitch = entered.length > 0 && entered.at(-1)!.zone !== this.selection!.zone.name;
    return isSwitch && !entered.some(({ switches }) => switches)
      ? undefined
      : this.boards.select(company, name, version);
  }

  protected pathTo(message: Message, from: CircuitRecord, selection: Selection): CircuitRecord[] | undefined {
    const stop = nameOf(message['stop-company'], codeOf(message['stop-unit'], message['stop-circuit']));
    return this.search(from, selection, (name) => name === stop, Infinity);
  }

  /** The fewest circuits from one to another that begins within a distance of its end. */
  protected search(
    from: CircuitRecord,
    { circuits }: Selection,
    isGoal: (name: string) => boolean,
    withinM: number,
  ): CircuitRecord[] | undefined {
    const reached = new Map<CircuitRecord, { before?: CircuitRecord; endM: number }>([[from, { endM: 0 }]]);
    for (const [circuit, { endM }] of reached) {
      if (isGoal(circuit.name)) {
        const path = [];
        for (let at: CircuitRecord | undefined = circuit; at; at = reached.get(at)!.before) path.unshift(at);
        return path;
      }
      for (const name of endM <= withinM ? circuit.next : []) {
        const next = circuits.get(name);
        if (next && !reached.has(next)) reached.set(next, { before: circuit, endM: endM + next.lengthM });
      }
    }
    return undefined;
  }

  /** From the train's circuit to one that it can have reached by now. */
  protected wayTo(isGoal: (name: string) => boolean, runM: number): CircuitRecord[] | undefined {
    return this.search(this.path[0]!, this.selection!, isGoal, this.reachM - this.toGoM(runM));
  }

  private isLikeLatest(message: Message): boolean {
    const { latest } = this;
    return (
      message.circuit === latest?.circuit &&
      message['stop-circuit'] === latest['stop-circuit'] &&
      message.unit === latest.unit &&
      message['stop-unit'] === latest['stop-unit'] &&
      message.company === latest.company &&
      message['stop-company'] === latest['stop-company'] &&
      message.version === latest.version
    );
  }
}
