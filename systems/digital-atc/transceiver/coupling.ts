// Puts the transceiver in the loop of a line.
import { every } from 'safeside';
import { named, type Coupling } from 'safeside/line';
import type { Area } from '../area/area.js';
import { onSides } from '../area/sides.js';
import type { AtcLine } from '../atc-line.js';
import { DETECTION_MS } from '../layouts.js';
import { SimulatedUnit } from '../on-board/simulated.js';

/** The rig's logic controller takes a level from here upwards for a clear circuit. */
const CLEAR_PERCENT = 35;

/** The unit feeds one circuit: its level there is the block's occupancy, and its bits are what trains there hear. */
export function transceiverCoupling({ ground, units }: AtcLine, area: Area): Coupling {
  return {
    what: 'circuit',
    needs: [
      ...Object.keys(onSides({ version: 0, ...area.perCircuit('stop', () => 0) })),
      ...Object.keys(area.perCircuit('a-level', () => 0)),
      ...['tap', 'rail-level', 'burst'],
    ],
    takes: [],
    truths: [],
    start: () => ({ 'rail-level': 100 }),
    ready: {},
    attach(railway, name, port) {
      const { wayside, monitors } = railway;
      const own = area.circuits
        .map(area.onLine(ground.circuits))
        .map((circuit, index) => ({ circuit, index, name: circuit.name }));
      const { circuit, index } = named('circuit of the unit', own, name);
      const { block } = circuit;
      ground.fed.add(circuit);
      monitors.graceMs[block.index]! += port.lagMs;
      const equipment = (): void =>
        port.set({ tap: index + 1, 'rail-level': 100 * wayside.receivedShare(block) });
      Object.assign(wayside.blocks[block.index]!, { isHanded: true, equipment }).equipment();
      port.watch(`a-level-${index + 1}`, (level) =>
        wayside.reportBlock(block, Number(level) >= CLEAR_PERCENT),
      );
      port.watch('burst', (burst) => {
        for (const [train, unit] of units)
          if (unit instanceof SimulatedUnit && ground.circuitOf(train) === circuit)
            unit.hearBits([...Buffer.from(String(burst), 'hex')]);
      });
      const order = (): void =>
        port.set(
          onSides({
            version: area.version,
            ...area.perCircuit('stop', (number) => ground.stopOf(own[number - 1]!.circuit)?.code ?? 0),
          }),
        );
      every(railway, DETECTION_MS, order);
    },
  };
}
