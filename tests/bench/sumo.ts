import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from './statistics.js';

const NO_SCHEMAS = ['--xml-validation', 'never'];

/** The same loop for SUMO. `stops` are the blocks at whose ends the platforms lie. Gives its arguments. */
export function prepareSumo(folder, { blocks, blockM, stops, trains }) {
  const radius = (blocks * blockM) / (2 * Math.PI);
  const place = (index, of) => (radius * of((2 * Math.PI * index) / blocks)).toFixed(1);
  const write = (name, root, lines) =>
    writeFileSync(join(folder, name), `<${root}>\n${lines.join('\n')}\n</${root}>\n`);
  write(
    'n.xml',
    'nodes',
    range(blocks).map(
      (i) => `<node id="n${i}" x="${place(i, Math.cos)}" y="${place(i, Math.sin)}" type="rail_signal"/>`,
    ),
  );
  write(
    'e.xml',
    'edges',
    range(blocks).map(
      (i) =>
        `<edge id="e${i}" from="n${i}" to="n${(i + 1) % blocks}" length="${blockM}" speed="25" allow="rail"/>`,
    ),
  );
  execFileSync(
    'netconvert',
    ['-n', 'n.xml', '-e', 'e.xml', '-o', 'net.xml', '--no-internal-links', ...NO_SCHEMAS],
    { cwd: folder, stdio: 'ignore' },
  );

  const vehicles = range(trains).map((train) => {
    const edges = range(2 * blocks).map((step) => (Math.floor((train * blocks) / trains) + step) % blocks);
    const calls = edges
      .slice(1)
      .filter((edge) => stops.includes(edge))
      .map((edge) => `<stop lane="e${edge}_0" endPos="${blockM - 10}" duration="30"/>`);
    return `<vehicle id="t${train}" type="unit" depart="0" departPos="${blockM - 5}"><route edges="${edges.map((edge) => `e${edge}`).join(' ')}"/>${calls.join('')}</vehicle>`;
  });
  write('r.xml', 'routes', [
    '<vType id="unit" vClass="rail" carFollowModel="Rail" trainType="RB425" length="220" decel="0.89" maxSpeed="25" speedDev="0"/>',
    ...vehicles,
  ]);
  return [
    '-n',
    'net.xml',
    '-r',
    'r.xml',
    '--step-length',
    '0.1',
    '--end',
    '3600',
    '--no-step-log',
    '--no-warnings',
    '--time-to-teleport',
    '-1',
    ...NO_SCHEMAS,
  ];
}

/** From a run of its own, since writing this slows SUMO down. */
export function sumoKm(folder, args) {
  execFileSync('sumo', [...args, '--tripinfo-output', 'trips.xml', '--tripinfo-output.write-unfinished'], {
    cwd: folder,
    stdio: 'ignore',
  });
  return [...readFileSync(join(folder, 'trips.xml'), 'utf8').matchAll(/routeLength="([\d.]+)"/g)].reduce(
    (sum, [, metres]) => sum + metres / 1000,
    0,
  );
}
