// The process that holds the bench in manual mode. Without word from the page, it sets the bench safe and ends.
import { rmSync } from 'node:fs';
import { loginName } from '../../adapters/bench-lock.js';
import { loadProfile, type Profile } from '../../hardware-profiles/profile.js';
import { unsafeText } from '../../reports/terminal.js';
import { every } from '../../rig/core/time/clock.js';
import { InputError, messageOf, unknown } from '../../rig/core/input-error.js';
import type { PlannedScenario } from '../../rig/core/journal/journal.js';
import { packageFile } from '../../rig/core/files/package-files.js';
import type { ScenarioResources } from '../../rig/core/scenario/scenario.js';
import { isWired, type Signal } from '../../rig/core/signals/signal.js';
import { shippedNames } from '../../rig/line/load.js';
import { catchEndings } from '../../runner/guardian/endings.js';
import { Guardian } from '../../runner/guardian/guardian.js';
import { Run } from '../../runner/run.js';
import { runEventOf } from '../../runner/run-event.js';
import { formsOf, stepOf } from './actions.js';
import { Attendant } from './attendant.js';
import { peerOf, type FromBench, type ToBench } from './bench-messages.js';
import { DEMONSTRATIONS } from './demonstrations.js';
import type { ManualOrder } from './desk.js';
import { ManualSession } from './manual-session.js';

const PAGE_LOST_MS = 5000;

const order = JSON.parse(process.argv[2]!) as ManualOrder;
const demonstration = DEMONSTRATIONS[order.demonstration ?? -1];
const devices = new Set(demonstration?.devices ?? order.devices);
const server = peerOf<FromBench, ToBench>(process);
const attendant = new Attendant(server);
const watchdog = setTimeout(() => attendant.stop('The page stopped answering.'), PAGE_LOST_MS);
let act: (message: ToBench & { type: 'act' }) => void = () => {};
server.listen(
  (message) => (message.type === 'act' ? act(message) : message.type === 'alive' && watchdog.refresh()),
  () => attendant.stop("The console's server was lost."),
);

function resourcesOf(signals: Signal[]): ScenarioResources {
  const inputs = signals.filter(({ direction, link }) => direction === 'from-device' && link);
  const manual = signals.filter(({ name, manual }) => manual !== undefined && order.unsafe.includes(name));
  return { devices, observed: new Set(inputs.map(({ name }) => name)), awaited: new Set(), manual };
}

async function work(profile: Profile, run: Run): Promise<void> {
  const signals = [...profile.signals.values()].filter(({ device }) => devices.has(device));
  const scenario = await run.beginScenario(0, resourcesOf(signals));
  if (!scenario) return;
  const session = new ManualSession(profile, devices, run, scenario);
  const outputs = Object.fromEntries(
    signals
      .filter((signal) => signal.direction === 'to-device' && isWired(signal))
      .map(({ name, type, names = [] }) => [name, type === 'boolean' ? ['true', 'false'] : [...names]]),
  );
  const actions = formsOf({
    devices: [...devices],
    outputs: Object.keys(outputs),
    links: [...new Set(signals.flatMap(({ link }) => link ?? []))],
    lines: demonstration
      ? []
      : [...new Set([...order.lines, ...profile.lines.keys(), ...shippedNames('line')])],
    stocks: shippedNames('train'),
  });
  let isBusy = false;
  const tell = (refusal?: string): void =>
    server.send({
      type: 'manual',
      steps: session.steps,
      latestMs: isBusy ? undefined : session.latestMs,
      manual: { actions, outputs, gherkin: session.gherkin, isBusy, refusal },
    });
  const perform = async (lines: () => string[]): Promise<void> => {
    if (isBusy) return tell('The last step has not ended yet.');
    isBusy = true;
    let refusal: string | undefined;
    try {
      for (const line of lines()) await session.perform(line, tell);
    } catch (error) {
      refusal = messageOf(error);
    }
    isBusy = false;
    tell(refusal);
  };
  await perform(() => demonstration?.steps ?? []);
  act = ({ action, values }) => void perform(() => [stepOf(actions, action, values)]);
  // Virtual time moves only while something waits, and only from one event to the next.
  every(scenario.simulation.timers, 50, () => {});
  await scenario.simulation.until(() => false, Infinity);
}

try {
  const profile = await loadProfile(
    demonstration ? packageFile('hardware-profiles', 'emulated.yaml') : order.profile,
  );
  const stray = [...devices].find((name) => !profile.devices.has(name));
  if (stray !== undefined) throw new InputError(unknown('device', stray, profile.devices.keys()));
  const guardian = new Guardian(profile);
  await guardian.lock('manual mode');
  const name = demonstration?.title ?? 'What was done';
  const plan: PlannedScenario = {
    name,
    feature: '',
    file: '',
    line: 0,
    tags: [],
    requirements: [],
    devices: [...devices],
    steps: [],
  };
  const event = runEventOf(profile, { seed: 1, scenarios: [plan], requirements: [] });
  const operator = attendant.operator(loginName(), undefined);
  const run = new Run(profile, event, {
    guardian,
    folder: order.folder,
    operator,
    used: [...devices],
    isAlone: true,
  });
  catchEndings(run, () => {});
  // Nothing could be heard while the profile was loading.
  watchdog.refresh();
  attendant.attend(run, order.folder, demonstration?.pace ?? 1);
  // Whatever ends the work, such as a monitor or a lost link, is in the journal.
  await work(profile, run).catch(() => {});
  process.stderr.write(unsafeText(await run.end(), false));
} catch (error) {
  server.send({ type: 'ended', message: messageOf(error) });
}
if (!process.connected) rmSync(order.folder, { recursive: true, force: true });
// The last messages leave first.
setTimeout(() => process.exit(), 50);
