// Makes a kind of ground device for the area that a site file names.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { strict, YamlFile, z, type DeviceKind, type Emulation } from 'safeside';
import { loadLine } from 'safeside/line';
import { SITE_PARAMETERS } from '../places/site.js';
import { Area, trialArea } from './area.js';
import type { LanDevice } from './lan-device.js';

const siteFile = strict({ version: z.literal(1), line: z.string(), unit: z.int() });

export const GROUND_PARAMETERS: DeviceKind['parameters'] = {
  'start-time': { value: '2 s', description: 'From the return of power until it works.' },
  train: { ...SITE_PARAMETERS.train!, description: 'The train of the scenarios in a line.' },
};

function readArea(file: string): Area {
  const yaml = new YamlFile(file);
  const site = yaml.parse(siteFile, yaml.data);
  const beside = resolve(dirname(file), site.line);
  const line = existsSync(beside) ? beside : site.line;
  yaml.at(['line'], () => loadLine(site.line, dirname(file)));
  return yaml.at(['unit'], () => new Area(line, site.unit));
}

export function kindForAreas(kindIn: (area: Area) => DeviceKind): DeviceKind {
  return {
    ...kindIn(trialArea()),
    onSite(file) {
      const site = readArea(file);
      const kind = kindIn(site);
      const placed = (Device: Emulation): Emulation => {
        const Placed = class extends (Device as new (context: never) => object) {};
        Object.defineProperty(Placed.prototype, 'area' satisfies keyof LanDevice, { value: site });
        return Placed as Emulation;
      };
      const defects = Object.entries(kind.defects!).map(
        ([name, defect]) => [name, { ...defect, device: placed(defect.device) }] as const,
      );
      return { ...kind, site, reference: placed(kind.reference!), defects: Object.fromEntries(defects) };
    },
  };
}
