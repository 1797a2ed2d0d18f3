// Devices that are wrong on purpose. `safeside qualify` shows that each fails its requirement's scenarios.
import { defect, withFigures, type Defect } from 'safeside';
import { Relay } from './reference.js';

class WeldedBack extends Relay {
  protected override arrive(isUp: boolean): void {
    this.context.pins.set({ front: isUp });
  }
}

export const defects: Record<string, Defect> = {
  slow: defect('MY-SYSTEM-01', 'It takes 400 ms to move.', withFigures(Relay, { travelMs: 400 })),
  'welded-back': defect('MY-SYSTEM-02', 'Its back contact never opens.', WeldedBack),
};
