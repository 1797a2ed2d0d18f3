// Chooses the devices and the models to explore.
import type { ProfileDevice } from '../../hardware-profiles/devices.js';
import type { Profile } from '../../hardware-profiles/profile.js';
import { collectProblems, InputError, unknown } from '../../rig/core/input-error.js';
import { YamlFile } from '../../rig/core/files/yaml-file.js';
import { kindsNamed } from '../../rig/device/kinds.js';
import { catalogue, catalogued } from '../catalogue.js';
import { narrowed } from './allowance.js';
import type { Model, Move } from './model.js';
import { systems } from '../systems.js';
import { Script, type Target } from './script.js';

const modelsOf = ({ kind }: ProfileDevice): Model[] =>
  systems
    .all()
    .toSorted((a, b) => a.name.localeCompare(b.name))
    .flatMap(({ models = [] }) => models)
    .filter(({ kinds }) => kinds.flatMap(kindsNamed).includes(kind!));

/** A device's models take the seeds in turn. One with no move that the profile allows is left out. */
export function targetOf(profile: Profile, name: string, seed: number): Target {
  const device = profile.devices.get(name)!;
  const targets = modelsOf(device)
    .map((model) => ({ profile, device, model }))
    .filter(
      (target) =>
        !device.explore || Object.keys(new Script(target, 0).moves).some((move) => device.explore![move]),
    );
  const quick = targets.filter(({ model }) => !model.isSlow);
  const turns = [...targets, ...quick, ...quick];
  return turns[seed % turns.length]!;
}

/** Each of a device's models, with the script of no turns. */
export function openingsOf(profile: Profile, device: ProfileDevice): Script[] {
  return modelsOf(device).map((model) => new Script({ profile, device, model }, 0));
}

function checkAllowance(profile: Profile, device: ProfileDevice): void {
  const { name, explore } = device;
  if (!explore) return;
  const yaml = new YamlFile(profile.file);
  const moves = openingsOf(profile, device).flatMap(({ moves }) => Object.entries(moves));
  const check = (move: Move, allowed: string | boolean): void => {
    if (typeof allowed !== 'string') return;
    if (typeof move === 'function') throw new InputError('this move has no size, so write true or false.');
    const [low, high, unit] = move.range;
    if (!narrowed(move.range, allowed))
      throw new InputError(`that is outside the move's range, from ${low} ${unit} to ${high} ${unit}.`);
  };
  collectProblems(Object.entries(explore), ([key, allowed]) =>
    yaml.at(['devices', name, 'explore', key], () => {
      const named = moves.filter(([move]) => move === key);
      if (named.length === 0)
        throw new InputError(unknown('move', key, new Set(moves.map(([move]) => move))));
      for (const [, move] of named) check(move, allowed);
    }),
  );
  if (!Object.values(explore).some(Boolean))
    throw new InputError([yaml.problem(['devices', name, 'explore'], 'it allows no move.')]);
}

/** The devices that these suites are about, or else all. `named` narrows them. */
export function devicesToExplore(
  profile: Profile,
  suites: readonly string[],
  named: readonly string[],
): ProfileDevice[] {
  collectProblems(suites, (suite) => {
    if (!catalogued.includes(suite)) throw new InputError(unknown('suite to explore', suite, catalogued));
  });
  const kinds = catalogue.flatMap(({ suite, kinds }) => (suites.includes(suite) ? kinds : []));
  const devices = [...profile.devices.values()].filter(
    (device) => modelsOf(device).length > 0 && (suites.length === 0 || kinds.includes(device.kind!)),
  );
  if (devices.length === 0) {
    const which = suites.length > 0 ? `the suite ${suites.join(' or ')}` : 'a system with a model';
    throw new InputError(`it has no device of ${which}, so nothing would be explored.`, {
      file: profile.file,
    });
  }
  const names = devices.map(({ name }) => name);
  collectProblems(named, (name) => {
    if (!names.includes(name)) throw new InputError(unknown('device to explore', name, names));
  });
  const chosen = devices.filter(({ name }) => named.length === 0 || named.includes(name));
  collectProblems(chosen, (device) => checkAllowance(profile, device));
  return chosen;
}

/** Random faults can wear or harm equipment, so both the command and the profile must ask for them. */
export function guardHardware(profile: Profile, devices: readonly ProfileDevice[], isAsked: boolean): void {
  const real = [...profile.devices.values()].filter(({ emulated }) => !emulated);
  if (real.length > 0 && !isAsked) {
    throw new InputError(
      `"${real[0]!.name}" is not emulated. Exploration makes random stimuli and faults, so on this bench it needs --real-hardware.`,
      { file: profile.file },
    );
  }
  collectProblems(devices, ({ name, emulated, explore }) => {
    if (emulated || explore) return;
    const cause = `a real device is explored only with the moves that its "explore" allows, and it has none. "safeside explore --list" shows them.`;
    throw new InputError([new YamlFile(profile.file).problem(['devices', name], cause)]);
  });
}
