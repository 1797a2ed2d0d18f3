// The command that plans a network from a system definition.
import { existsSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { EXIT, profileText, put, putAll, readTextFile, say, tell, type Command } from 'safeside';
import { TRIAL_DEFINITION } from '../trial/site.js';
import { readDefinition } from './definition.js';
import { fcsOf, planNetwork, type Network } from './network.js';
import { profileOf } from './profile.js';

const TRIAL_COPY = 'field-trial.yaml';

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

function plan(
  file: string,
  options: { out?: string; unit?: string[]; emulated?: boolean; json?: boolean },
): number {
  const isTrial = file === 'field-trial' && !existsSync(file);
  const definition = readDefinition(isTrial ? TRIAL_DEFINITION : file);
  const network = planNetwork(definition);
  // The bench gets a copy of the trial's definition, since the package may move.
  const site = isTrial ? TRIAL_COPY : relative(options.out ?? '.', file).replaceAll(sep, '/');
  const copies: [string, string][] = isTrial ? [[TRIAL_COPY, readTextFile(TRIAL_DEFINITION)]] : [];
  const profile = profileOf(network, definition, { site, units: options.unit, isEmulated: options.emulated });
  const json = `${JSON.stringify(network, undefined, 2)}\n`;
  const written =
    options.out === undefined
      ? []
      : putAll(options.out, [['network.json', json], ['safeside.yaml', profileText(profile)], ...copies]);
  if (options.json) put(json, undefined);
  else say(tableOf(network));
  tell([
    written.length > 0 ? `Wrote ${written.join(' and ')}.` : 'Nothing was written. Name a folder with --out.',
  ]);
  return EXIT.pass;
}

export const commands: Command[] = [
  { name: 'nescs', description: 'work with network-based signalling' },
  {
    name: 'nescs plan',
    description: 'make the network definition and a profile from a system definition',
    arguments: [['<definition>', 'a file, or "field-trial"']],
    options: [
      { flags: '--out <folder>', description: 'write network.json and safeside.yaml there' },
      {
        flags: '--unit <name>',
        description: 'put only this unit in the profile; may be repeated',
        type: 'list',
      },
      { flags: '--emulated', description: 'make the profile of reference units, on loopback' },
      { flags: '--json', description: 'print the network definition as JSON' },
    ],
    run: plan,
  },
];
