// Makes seeded defects from a reference device.
import type { Defect, DeviceContext, Emulation } from '../core/device-kind.js';
import type { TelegramFlaw } from '../core/signals/pins.js';

/** A reference device with some of its figures changed. */
export function withFigures(Reference: Emulation, figures: Readonly<Record<string, number>>): Emulation {
  return class extends Reference {
    constructor(context: DeviceContext) {
      super(context);
      const stray = Object.keys(figures).find((name) => !(name in this));
      if (stray) throw new Error(`The reference device has no figure "${stray}"`);
      Object.assign(this, figures);
    }
  };
}

/** A reference device that fails to notice one flaw of a telegram. */
export function overlooking(Reference: Emulation, flaw: TelegramFlaw): Emulation {
  return class extends Reference {
    constructor(context: DeviceContext) {
      super(context);
      context.pins.accepts = (found) => found === undefined || found === flaw;
    }
  };
}

export const defect = (requirement: string, description: string, device: Emulation): Defect => ({
  requirement,
  description,
  device,
});
