// Samples its digital inputs.
import { packBits } from 'safeside/protocols';
import { Board } from './board.js';
import { inputBoardsOf, INPUTS_PER_BOARD, MAP } from './outline.js';

const PINS = Array.from({ length: 2 * INPUTS_PER_BOARD + 1 }, (_, input) => `input-${input}`);

export class InputBoard extends Board {
  protected task(): void {
    const first = 1 + INPUTS_PER_BOARD * inputBoardsOf(this.rack.outline).indexOf(this.name);
    const levels = Array.from({ length: INPUTS_PER_BOARD }, (_, index) => this.sample(first + index));
    this.rack.memory.write(MAP.inputs(this.name), packBits(levels));
  }

  protected sample(input: number): boolean {
    return this.rack.pins.is(PINS[input]!);
  }
}
