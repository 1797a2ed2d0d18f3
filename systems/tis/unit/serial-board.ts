// Polls the car's subsystems, and gives them the driver's order.
import type { Values } from 'safeside';
import { Board, type Rack } from './board.js';
import { MAP, PANEL } from './outline.js';
import { SubsystemLine } from './subsystem-line.js';

/** A trailer has none. */
export const subsystemsOf = ({ outline, place }: Rack): readonly string[] =>
  outline.isEnd || place.isMotor ? outline.subsystems : [];

export class SerialBoard extends Board {
  protected readonly Line: typeof SubsystemLine = SubsystemLine;
  private lines: SubsystemLine[] = [];

  override start(): void {
    this.lines = this.subsystems().flatMap((name, index) =>
      name === PANEL ? [] : new this.Line(this.rack, name, MAP.subsystem(index)),
    );
    super.start();
  }

  hear(values: Values): void {
    if (this.isWorking) for (const line of this.lines) line.hear(values);
  }

  protected subsystems(): readonly string[] {
    return subsystemsOf(this.rack);
  }

  protected override resume(): void {
    for (const line of this.lines) line.forget();
  }

  protected task(): void {
    const order = this.fetch('communication-board', MAP.order, 2)?.readUInt16BE() ?? 0;
    for (const line of this.lines) line.poll({ [`${line.name}-order`]: order });
  }
}
