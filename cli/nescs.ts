import { existsSync } from 'node:fs';
import { Document, visit } from 'yaml';
import { EXIT } from '../rig/core/journal/verdict.js';
import { readDefinition } from '../rig/systems/nescs/plan/definition.js';
import { fcsOf, planNetwork, type Network } from '../rig/systems/nescs/plan/network.js';
import { profileOf } from '../rig/systems/nescs/plan/profile.js';
import { TRIAL_DEFINITION } from '../rig/systems/nescs/trial/site.js';
import { BENCH_PROFILE } from '../runner/selection.js';
import { put, putAll, say, tell } from './output.js';

/** Each path, partner and signal stands on one line. */
function yamlOf(profile: object): string {
  const document = new Document(profile, { aliasDuplicateObjects: false });
  visit(document, {
    Map: (_, map, path) =>
      void (map.flow = path.length >= 7 && map.items.every(({ value }) => !('items' in (value as object)))),
  });
  return document.toString({ lineWidth: 0 });
}

function tableOf(network: Network): string[] {
  const rows = [
    ['Unit', 'ID', 'Side a', 'Side b', 'Optical path'],
    ...network.controllers.flatMap((controller) =>
      [{ ...controller, opticalPath: '' }, ...fcsOf(network, controller.name)].map(
        ({ name, id, hosts, opticalPath }) => [name, String(id), ...hosts, opticalPath],
      ),
    ),
    ...network.servers.map(({ name, id, host }) => [name, String(id), host, '', '']),
  ];
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]!))
      .join('  ')
      .trimEnd(),
  );
}

export function plan(
  file: string,
  options: { out?: string; unit?: string[]; emulated?: boolean; json?: boolean },
): number {
  const definition = readDefinition(file === 'field-trial' && !existsSync(file) ? TRIAL_DEFINITION : file);
  const network = planNetwork(definition);
  const profile = profileOf(network, definition, { units: options.unit, isEmulated: options.emulated });
  const json = `${JSON.stringify(network, undefined, 2)}\n`;
  const written =
    options.out === undefined
      ? []
      : putAll(options.out, [
          ['network.json', json],
          [BENCH_PROFILE, yamlOf(profile)],
        ]);
  if (options.json) put(json, undefined);
  else say(tableOf(network));
  tell([
    written.length > 0 ? `Wrote ${written.join(' and ')}.` : 'Nothing was written. Name a folder with --out.',
  ]);
  return EXIT.pass;
}
