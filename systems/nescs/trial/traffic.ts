// Trains that are due at random times, so that some run close behind others. Each enters when there is room.
import { every } from 'safeside';
import { positionOf, type Railway, type Stock } from 'safeside/line';

const ENTRIES = [
  ['outbound 300 m', 'up'],
  ['inbound 7300 m', 'down'],
] as const;
const SAMPLE_MS = 1000;

export class Traffic {
  /** How many have run right through. */
  done = 0;

  /** `stockOf` gives the train of each number. */
  constructor(
    railway: Railway,
    count: number,
    durationMs: number,
    random: () => number,
    stockOf: (number: number) => Stock,
  ) {
    const startMs = railway.now();
    for (const [place, heading] of ENTRIES) {
      const position = positionOf(railway.line, place, heading);
      const dueMs = Array.from({ length: count }, () => startMs + random() * durationMs).sort(
        (a, b) => a - b,
      );
      const { trains } = railway.wayside.blocks[position.way.segment.block!.index]!;
      let number = 0;
      every(railway, SAMPLE_MS, () => {
        if (number >= count || dueMs[number]! > railway.now() || trains.length > 0) return;
        number++;
        railway.dispatch(railway.place(`${heading} ${number}`, stockOf(number), position), 'timetable');
      });
    }
    every(railway, SAMPLE_MS, () => {
      for (const train of railway.trains.values()) {
        if (!train.hasLeft) continue;
        railway.remove(train);
        this.done++;
      }
    });
  }
}
