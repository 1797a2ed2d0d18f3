// Puts the logic controller in the loop of a line.
import { every } from 'safeside';
import type { Coupling } from 'safeside/line';
import type { AtcLine } from '../atc-line.js';
import type { Circuit } from '../circuits.js';
import { DETECTION_MS } from '../layouts.js';
import { checkSite, NUMBERS, onSides, perCircuit, siteIn } from '../site.js';

const ORDERS = ['a-entry', ...NUMBERS.map((number) => `a-stop-${number}`)];

/** The controller gets the line's levels and routes, and its orders on side a become the messages of its area. */
export function controllerCoupling({ ground }: AtcLine): Coupling {
  return {
    what: 'logic controller of',
    needs: [...Object.keys(onSides({ ...perCircuit('level', () => 0), route: 0, beyond: 0 })), ...ORDERS],
    takes: [],
    truths: [],
    start: () => ({}),
    ready: {},
    attach(railway, _, port) {
      checkSite(railway.line.name);
      const { wayside } = railway;
      const own = siteIn(ground.circuits);
      const orders: (Circuit | undefined)[] = [];
      ORDERS.forEach((pin, index) =>
        port.watch(pin, (code) => (orders[index] = ground.circuits.find((circuit) => circuit.code === code))),
      );
      for (const circuit of own)
        ground.areas.set(circuit, { entry: () => orders[0], stopOf: () => orders[own.indexOf(circuit) + 1] });

      const junction = own.find(({ next }) => next.length > 1)!;
      const outside = own.flatMap(({ next }) => next).find((circuit) => !own.includes(circuit))!;
      const levelOf = ({ block }: Circuit): number =>
        wayside.blocks[block.index]!.isFailed ? 0 : 100 * wayside.receivedShare(block);
      every(railway, DETECTION_MS, () =>
        port.set(
          onSides({
            ...perCircuit('level', (number) => levelOf(own[number - 1]!)),
            route: ground.onward(junction)?.ways.at(-1)!.segment.track.name ?? 'none',
            beyond: (ground.isClear(outside) && ground.stopOf(outside)?.code) || 0,
          }),
        ),
      );
    },
  };
}
