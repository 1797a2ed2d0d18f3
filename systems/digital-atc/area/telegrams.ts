// Fits the telegrams of the trial area to another, which has its own counts of circuits, routes and neighbours.
import { YamlFile } from 'safeside';
import { layoutFile } from '../layouts.js';
import { unitOf, type Area } from './area.js';

interface Telegram {
  fields: { name: string }[];
}

const unitsBeyond = ({ exits }: Area): number[] => [...new Set([...exits.keys()].map(unitOf))];

/** Each neighbour sends a telegram of its own. */
export const telegramFrom = (area: Area, unit: number): string =>
  unit === unitsBeyond(area)[0] ? 'neighbour' : `neighbour-${unit}`;

function fitted(telegram: Telegram, area: Area, sender: number): Telegram {
  const repeated: Record<string, string[]> = {
    route: [...area.junctions.values()],
    entry: [...area.entries.values()],
    beyond: [...area.exits].flatMap(([exit, pin]) => (unitOf(exit) === sender ? pin : [])),
  };
  const changes: Record<string, object> = {
    area: { constant: sender },
    circuits: { repeat: area.circuits.length },
  };
  const fields = telegram.fields.flatMap((field) =>
    (repeated[field.name] ?? [field.name]).map((name) => ({ ...field, ...changes[name], name })),
  );
  return { ...telegram, fields };
}

/** As the `telegrams` of a link. */
export function telegramsIn(area: Area, layout: 'lan' | 'lan-transceiver'): Record<string, Telegram> {
  const { telegrams } = new YamlFile(layoutFile(layout)).data as { telegrams: Record<string, Telegram> };
  return Object.fromEntries(
    Object.entries(telegrams).flatMap(([name, telegram]) => {
      if (name === 'neighbour')
        return unitsBeyond(area).map((unit) => [telegramFrom(area, unit), fitted(telegram, area, unit)]);
      return name === 'routes' && area.junctions.size === 0
        ? []
        : [[name, fitted(telegram, area, area.unit)]];
    }),
  );
}

export const lanIn = (area: Area, layout: 'lan' | 'lan-transceiver'): { telegrams: unknown } => ({
  telegrams: area.isTrial ? layoutFile(layout) : telegramsIn(area, layout),
});
