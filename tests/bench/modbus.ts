// Polls of one libmodbus server, by the rig and by libmodbus's own client, in turns.
import { BLOCKS, modbusServer, REGISTERS } from './devices.js';
import { compile, finish } from './programs.js';
import { report } from './report.js';
import { runScenario } from './rig.js';
import { medians } from './statistics.js';

const [PAIRS, SECONDS] = [5, 3];

async function theirs(client, device) {
  const { stdout } = await finish(client, [device.link.port, SECONDS, BLOCKS.registers, ...BLOCKS.addresses]);
  return Number(stdout);
}

/** A poll counts once its values are a sample in the journal. The rig reads only what a scenario names. */
async function ours(device) {
  const { events } = await runScenario(
    [device],
    [
      `"M.r1" stays 1 for ${SECONDS} s`,
      ...REGISTERS.map((address) => `"M.r${address}" is at least ${address}`),
    ],
  );
  let [stays, polls] = [undefined, 0];
  for (const event of events) {
    stays ??= event.check;
    if (event.type === 'look' && event.t <= stays?.toMs) polls++;
  }
  return polls / SECONDS;
}

export default async function modbus() {
  const client = compile('modbus-client', 'modbus');
  const device = await modbusServer({ poll: '0.1 ms', 'max-gap': '1 s' });
  const of = await medians(PAIRS, async () => ({ c: await theirs(client, device), own: await ours(device) }));
  report('libmodbusPollsPerS', "Polls a second by libmodbus's client", Math.round(of(({ c }) => c)));
  report('modbusPollsPerS', 'Polls a second by the rig', Math.round(of(({ own }) => own)));
  report(
    'modbusVsLibmodbus',
    "The rig's polls over libmodbus's",
    of(({ c, own }) => own / c),
    { least: 0.3 },
  );
}
