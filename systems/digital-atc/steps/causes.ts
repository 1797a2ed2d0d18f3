// Steps of Digital ATC: the causes of the emergency brake, by name, so that one outline can try each in each state.
import { InputError, stepGroup, unknown, type Rig } from 'safeside';
import { fallSilent, resume, sendNow } from './messages.js';
import { AtcSimulator } from './simulator.js';

export const steps = stepGroup('Causes of the emergency brake');
const { When } = steps;

type Cause = (rig: Rig, atc: AtcSimulator, isOn: boolean) => unknown;

const failing =
  (pair: string): Cause =>
  (rig, atc, isOn) =>
    rig.setTogether({ [atc.pin(`fail-${pair}-1`)]: isOn, [atc.pin(`fail-${pair}-2`)]: isOn });

const CAUSES: Record<string, Cause> = {
  silence: (rig, atc, isOn) => (isOn ? fallSilent(rig) : resume(rig)),
  'a lost tachometer': (rig, atc, isOn) =>
    isOn ? rig.faults.silence(atc.pin('pulses')) : rig.faults.restore(`${atc.subject.device}.vehicle`),
  'an unknown version'(rig, { subject, atc }, isOn) {
    if (!isOn) return resume(rig);
    subject.unit.changes.version = (atc.ground.circuitOf(subject.train)!.zone.version % 255) + 1;
    return sendNow(rig, 'the unknown version');
  },
  'two failed control units': failing('control'),
  'two failed databases': failing('database'),
};

async function switchCause(rig: Rig, name: string, isOn: boolean): Promise<void> {
  if (!Object.hasOwn(CAUSES, name)) throw new InputError(unknown('cause', name, Object.keys(CAUSES)));
  await rig.faults.prepare();
  await CAUSES[name]!(rig, rig.use(AtcSimulator), isOn);
}

When(
  'the unit meets {string}',
  `${Object.keys(CAUSES)
    .map((name) => `\`${name}\``)
    .join(', ')}.`,
  (rig, name: string) => switchCause(rig, name, true),
);

When('the unit is rid of {string}', 'Ends that.', (rig, name: string) => switchCause(rig, name, false));
