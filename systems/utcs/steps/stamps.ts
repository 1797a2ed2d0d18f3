// Steps of UTCS: the edges of what a centre may use, and its site.
import { ADDED, InputError, stepGroup, unknown, type Rig } from 'safeside';
import { encode, NETWORKS } from '../datagrams.js';
import { aged, delayed, lagging, seldom, STAMPED, unusable } from '../spoilers.js';
import { UtcsSimulator } from './simulator.js';

export const steps = stepGroup('Stamps and sites');
const { When } = steps;

const centreOf = (rig: Rig): UtcsSimulator => rig.use(UtcsSimulator);

When(
  'every {word} datagram is replaced by copies that must not be used',
  'Each has one flaw: a wrong CRC or length; an echo that is 0, too old, ahead, or from before the start; or a stamp no higher than the last that was used.',
  (rig, name: string) => {
    if (!STAMPED.includes(name)) throw new InputError(unknown('datagram', name, STAMPED));
    centreOf(rig).spoil((utcs) => [unusable(utcs, name)]);
  },
  ADDED,
);

When(
  'every datagram to the centre is held until its echo is almost too old',
  'That is 5 s less the `echo-tolerance`.',
  (rig) => centreOf(rig).spoil((utcs) => [aged(utcs)]),
  ADDED,
);

When(
  'every report comes only just before the last would lapse',
  'That is every 3 s less the relay time.',
  (rig) => centreOf(rig).spoil(seldom),
  ADDED,
);

When(
  'every schedule of the train {string} is overtaken by the other datagrams',
  'It is 1.5 s late, so its stamp is lower than those of the roster and of other schedules.',
  (rig, train: string) => {
    const run = centreOf(rig).run(train);
    centreOf(rig).spoil((utcs) => [
      delayed(utcs, ({ name, id }) => (name === 'schedule' && id === run.id ? 1500 : 0)),
    ]);
  },
  ADDED,
);

When(
  'network {word} brings each datagram to the centre {duration} after the other',
  '`A` or `B`. A centre must keep one order for the two.',
  (rig, word: string, delay: string) => {
    const late = NETWORKS.find((name) => name.toUpperCase() === word);
    if (!late) throw new InputError(unknown('network', word, ['A', 'B']));
    centreOf(rig).spoil((utcs) => [lagging(utcs, late, rig.milliseconds(delay))]);
  },
  ADDED,
);

When(
  'datagrams reach the centre as usual',
  'Ends each of these.',
  (rig) => centreOf(rig).spoil(() => []),
  ADDED,
);

When(
  'traffic control sends its site again, and other sites of which none is whole',
  'One lacks its first part and has another twice, one has only that part, one lacks its last part, and one has a wrong CRC.',
  (rig) => {
    const { utcs } = centreOf(rig);
    const [lacking, other, short, corrupt] = [1, 2, 3, 4].map((count) => utcs.siteAfter(count).map(encode));
    corrupt![1]![corrupt![1]!.length - 1]! ^= 1;
    const parts = [
      utcs.traffic.site.map(encode),
      lacking!.slice(1),
      lacking![1]!,
      other![0]!,
      short!.slice(0, -1),
      corrupt!,
    ];
    rig.line.act(() => parts.flat().forEach((bytes) => utcs.network.inject(bytes)));
  },
  ADDED,
);

When(
  'traffic control gives the centre a new site',
  'The same line under another number, last part first. It waits until the centre has taken it.',
  (rig) => {
    rig.line.act(() => centreOf(rig).utcs.loadNewSite());
    return centreOf(rig).loading();
  },
  ADDED,
);
