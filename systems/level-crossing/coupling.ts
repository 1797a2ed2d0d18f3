// Puts the level crossing in the loop of a line.
import { askersOf, named, type Coupling } from 'safeside/line';

const DOWN_DEGREES = 5;

/** Up trains ask on track A and down trains on B. Its permission lets the protecting signals clear. */
export const crossingCoupling: Coupling = {
  what: 'crossing',
  needs: ['close-a', 'close-b', 'passing-allowed', 'barrier'],
  takes: ['obstacle', 'state'],
  truths: ['barrier'],
  start: () => ({ 'close-a': false, 'close-b': false }),
  ready: { state: 'open' },
  attach({ wayside, line }, name, port) {
    const crossing = named('crossing', line.crossings, name);
    const state = wayside.crossings[crossing.index]!;
    const ask = (): void => {
      const headings = askersOf(state);
      const wanted = Object.entries({
        obstacle: state.isObstructed,
        'close-a': headings.includes('up'),
        'close-b': headings.includes('down'),
      });
      // Whatever restricts goes first, so that the crossing never finds itself free between two frames.
      port.set(Object.fromEntries(wanted.sort(([, a], [, b]) => Number(b) - Number(a))));
    };
    Object.assign(state, { isHanded: true, equipment: ask });
    port.watch('barrier', (degrees) =>
      wayside.changeCrossing(crossing, { isDown: Number(degrees) <= DOWN_DEGREES }),
    );
    port.watch('passing-allowed', (allowed) =>
      wayside.changeCrossing(crossing, { allowsPassing: allowed === true }),
    );
    ask();
  },
};
