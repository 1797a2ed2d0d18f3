// `safeside emulate`: serves emulated devices on real ports.
import { closeListeners, serveEmulation } from '../hardware-profiles/emulation.js';
import { loadProfile } from '../hardware-profiles/profile.js';
import { printable } from '../reports/markup.js';
import { InputError } from '../rig/core/input-error.js';
import { RealClock } from '../rig/core/time/real-clock.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { defaultProfile } from '../runner/selection.js';
import { interruption } from './interruption.js';

export default async function emulate(options: { profile?: string }): Promise<number> {
  const profile = await loadProfile(options.profile ?? defaultProfile());
  if (profile.emulatedLinks.length === 0)
    throw new InputError('no device in it has "emulated: true".', { file: profile.file });
  const stopped = interruption();
  const clock = new RealClock({ precise: false });
  const listeners = await serveEmulation(profile, clock, profile.devices.keys(), true);

  for (const { name, type, devices } of profile.emulatedLinks) {
    const keys = Object.entries({ type: type.name, ...listeners.get(name)!.settings }).map(
      ([key, value]) => `${key}: ${value}`,
    );
    console.log(printable(`${name}: { ${keys.join(', ')} } # ${[...devices].join(', ')}`));
  }
  console.log('Ready. Press Ctrl-C to stop.');
  await stopped;
  await closeListeners(listeners);
  clock.stop();
  return EXIT.pass;
}
