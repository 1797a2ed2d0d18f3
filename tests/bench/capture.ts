import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { datagramsIn } from '../../rig/protocols/pcap.js';
import { need, start } from './programs.js';
import { folderWith } from './rig.js';

/** The kernel hands tcpdump its packets once a second, which keeps it from disturbing the run. */
const HANDOVER_MS = 1500;

/** The datagrams to and from a port on loopback during `action`, and what that gave. */
export async function captured(port, action) {
  need('tcpdump');
  const file = join(folderWith(), 'capture.pcap');
  const out = openSync(file, 'w');
  const args = [
    '-i',
    'lo',
    '-p',
    '-s',
    128,
    '-B',
    16384,
    '--time-stamp-precision=nano',
    '-w',
    '-',
    `udp port ${port}`,
  ];
  const tcpdump = start('tcpdump', args, { stdio: ['ignore', out, 'pipe'] });
  closeSync(out);
  while (!tcpdump.said.stderr.includes('listening on')) {
    if (tcpdump.child.exitCode !== null)
      throw new Error(`tcpdump cannot capture, which needs root or CAP_NET_RAW:\n${tcpdump.said.stderr}`);
    await delay(10);
  }
  const result = await action();
  await delay(HANDOVER_MS);
  tcpdump.child.kill('SIGINT');
  await tcpdump.done();
  return { result, datagrams: [...datagramsIn(readFileSync(file))] };
}
