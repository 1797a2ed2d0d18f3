// One scenario of 20 minutes in real time, on Modbus, CAN and UDP at once.
import { canBus, modbusServer, REGISTERS, udpResponder } from './devices.js';
import { memoryOf, SAMPLING } from './memory.js';
import { report } from './report.js';
import { runScenario } from './rig.js';

const [SECONDS, CAN_RATE] = [20 * 60, 400];

export default async function soak() {
  // Collecting the garbage for each sample stalls the rig.
  const slack = { 'max-gap': '2 s' };
  const devices = [
    await udpResponder(),
    await modbusServer({ poll: '20 ms', ...slack }),
    await canBus(CAN_RATE, 2 * SECONDS * CAN_RATE, slack),
  ];
  const { stderr, events } = await runScenario(
    devices,
    [
      '"M.r1" is never 0 while "C.state0" is at most 250',
      ...REGISTERS.map((address) => `"M.r${address}" is at least ${address}`),
      ...Object.keys(devices[2].signals).flatMap((name) =>
        name.startsWith('number') ? `"C.${name}" is at least 0` : [],
      ),
      `"U.answer" follows "U.question" ${SECONDS} times, 1000 ms apart`,
    ],
    SAMPLING,
  );
  let count = 0;
  while (!events.next().done) count++;
  report('soakEvents', 'Events in the journal of the soak', count);

  // The rig's store of recent samples is still filling in the first quarter. The reports come after the last.
  const samples = memoryOf(stderr);
  const peak = (key, from, to) =>
    Math.max(...samples.slice(from * samples.length, to * samples.length).map((sample) => sample[key]));
  for (const [name, key, what] of [
    ['Heap', 'heapMb', 'live heap'],
    ['Resident', 'residentMb', 'resident memory'],
  ]) {
    const [early, late] = [peak(key, 0.25, 0.5), peak(key, 0.75, 0.99)];
    report(`soak${name}Mb`, `Most ${what} in minutes 5 to 10 (MB)`, early);
    report(`soak${name}Growth`, `Most ${what} in minutes 15 to 20, over that`, late / early, { most: 1.1 });
  }
}
