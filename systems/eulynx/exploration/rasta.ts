// The model by which a RaSTA endpoint is explored.
import type { Model } from 'safeside';
import { FLAWS } from '../steps/flaws.js';

const OF_ANY = Object.keys(FLAWS);
const UNTIMED = OF_ANY.filter((flaw) => !flaw.includes('time stamp'));
const MISHAPS = [
  'a datagram comes twice',
  'a PDU is repeated in a new datagram',
  'one is overtaken',
  'one comes long after Tseq',
  'one is lost',
  'one of the echoes is lost',
];

/** Threats one after another in a single connection, which must outlive them all. */
export const rastaPeer: Model = {
  kinds: ['rasta-peer'],
  setting: 'in a RaSTA connection',
  stateOf: () => 'connected',
  begin: (walk) => ({
    opening: walk.pick(
      'a RaSTA connection',
      'a RaSTA connection in which the rig\'s "sequence numbers" will soon wrap',
      'a RaSTA connection in which the rig\'s "clock" will soon wrap',
    ),
    stimuli: {},
    faults: {
      'flawed heartbeat': () => `Then the device drops a heartbeat with "${walk.pick(...OF_ANY)}"`,
      'flawed message': () => `Then the device drops a message with "${walk.pick(...OF_ANY)}"`,
      'flawed disconnection': () => `Then the device drops a disconnection with "${walk.pick(...UNTIMED)}"`,
      resequencing: () => "two of the rig's heartbeats change places",
      'lost heartbeat': () => "Then the device asks again for a heartbeat of the rig's that is lost",
      'lost answer': () => 'Then the device answers a request for a heartbeat of its own that is lost',
      ...(walk.name === 'rasta-echo' && {
        'upset messages': () =>
          `Then five messages come back once each and in order, when "${walk.pick(...MISHAPS)}"`,
      }),
    },
    invariants: { 'The connection stands': () => 'the connection stands' },
  }),
};
