// A process of a run whose emulated devices sit behind real ports.
import { AddressTaken } from '../adapters/link-type.js';
import { messageOf } from '../rig/core/input-error.js';
import { RealClock } from '../rig/core/time/real-clock.js';
import { serveEmulation } from './emulation.js';
import type { EmulatorOrder, EmulatorReport } from './emulator.js';
import { loadProfile } from './profile.js';

const { file, names, defects } = JSON.parse(process.argv[2]!) as EmulatorOrder;
const report = (message: EmulatorReport): void => void process.send!(message);

// The rig still has to set these devices safe after a Ctrl-C, so they last exactly as long as it does.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGBREAK'] as const)
  process.on(signal, () => {});
process.on('disconnect', () => process.exit());

try {
  const profile = await loadProfile(file, ({ devices }) => {
    for (const [name, device] of Object.entries(devices)) device.defect = defects[name];
  });
  const listeners = await serveEmulation(profile, new RealClock({ precise: false }), names);
  report({ links: Object.fromEntries([...listeners].map(([name, { settings }]) => [name, settings])) });
} catch (error) {
  report({ failure: messageOf(error), isTaken: error instanceof AddressTaken });
}
