// Adds good devices to a kind. They are given as defects only so that a profile can choose them.
import { withFigures } from 'safeside';
import { kinds } from '../../../dist/rig/device/kinds.js';
import { loadAllSystems } from '../../../dist/rig/core/shipped-systems.js';

await loadAllSystems();

/** Each maker is given the reference device's class, and gives another. */
export function add(name, makers) {
  const kind = kinds.get(name);
  for (const [end, make] of Object.entries(makers))
    kind.defects[end] = {
      ...Object.values(kind.defects)[0],
      description: 'None.',
      device: make(kind.reference),
    };
}

export const figures = (changes) => (Reference) => withFigures(Reference, changes);
