// Puts the logic controller in the loop of a line.
import { every } from 'safeside';
import type { Coupling } from 'safeside/line';
import { perPin, ROUTES, type Area } from '../area/area.js';
import { onSides } from '../area/sides.js';
import type { AtcLine } from '../atc-line.js';
import type { Circuit } from '../circuits.js';
import { DETECTION_MS } from '../layouts.js';

/** The controller gets the line's levels and routes, and its orders on side a become the messages of its area. */
export function controllerCoupling({ ground }: AtcLine, area: Area): Coupling {
  const inputs = [
    ...Object.keys(area.perCircuit('level', () => 0)),
    ...area.junctions.values(),
    ...area.exits.values(),
  ];
  return {
    what: 'logic controller of',
    needs: [...inputs.flatMap((pin) => [`a-${pin}`, `b-${pin}`]), ...area.orderPins.map((pin) => `a-${pin}`)],
    takes: [],
    truths: [],
    start: () => ({}),
    ready: {},
    attach(railway, _, port) {
      const { wayside } = railway;
      const inLine = area.onLine(ground.circuits);
      const orders = new Map<string | undefined, Circuit | undefined>();
      for (const pin of area.orderPins)
        port.watch(`a-${pin}`, (code) =>
          orders.set(
            pin,
            ground.circuits.find((circuit) => circuit.code === code),
          ),
        );
      for (const [at, circuit] of area.circuits.entries())
        ground.areas.set(inLine(circuit), {
          entry: () => orders.get(area.entries.get(circuit)),
          stopOf: () => orders.get(`stop-${at + 1}`),
        });

      const routeFrom = (junction: Circuit): string => {
        const next = ground.onward(inLine(junction));
        return (next && ROUTES.find((route) => area.onward(junction, route)?.code === next.code)) ?? 'none';
      };
      const offerOf = (exit: Circuit): number => (ground.isClear(exit) && ground.stopOf(exit)?.code) || 0;
      const levelOf = ({ block }: Circuit): number =>
        wayside.blocks[block.index]!.isFailed ? 0 : 100 * wayside.receivedShare(block);
      every(railway, DETECTION_MS, () =>
        port.set(
          onSides({
            ...area.perCircuit('level', (number) => levelOf(inLine(area.circuits[number - 1]!))),
            ...perPin(area.junctions, (_, junction) => routeFrom(junction)),
            ...perPin(area.exits, (_, exit) => offerOf(inLine(exit))),
          }),
        ),
      );
    },
  };
}
