// Runs the comparison under UTCS.
import { every, parseAmount, randomOf } from 'safeside';
import type { Railway, Train } from 'safeside/line';
import { Centre, SCAN_MS } from '../../utcs/centre/centre.js';
import { utcsCentre } from '../../utcs/centre/interface.js';
import { decode } from '../../utcs/datagrams.js';
import { siteOf } from '../../utcs/site.js';
import { route } from '../../utcs/traffic.js';
import { NO_INVARIANTS, UtcsLine } from '../../utcs/utcs-line.js';

const usual = (name: string, unit: string): number => parseAmount(utcsCentre.parameters[name]!.value, unit);

/** Puts a railway under the reference UTCS centre, on one network. Gives what routes a train to the end of the line. */
export function underRadio(railway: Railway): (train: Train) => void {
  const [terminals, number, marginM] = ['radio', 1, usual('safety-margin', 'm')] as const;
  const ways = siteOf(railway.line, terminals, number).flatMap((part) => part.ways);
  const centre = new Centre(railway, { number, terminals, ways }, marginM, (bytes) =>
    utcs.fromPort('a', bytes),
  );
  const utcs: UtcsLine = new UtcsLine(railway, {
    ...NO_INVARIANTS,
    terminals,
    siteNumber: number,
    marginM,
    longestMs: usual('relay-time', 'ms') / 10,
    random: randomOf(1),
    toPort(network, bytes) {
      const datagram = network === 'a' && decode(bytes);
      if (datagram && 'sent' in datagram) centre.hear(datagram);
    },
  });
  every(railway, SCAN_MS, () => centre.scan());
  return (train) => void route(utcs, train, 'main.end');
}
