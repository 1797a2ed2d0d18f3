// What the compiler does not do: the systems' data files, and the index by which they are loaded on use.
import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

// An index from an earlier build would clash with the systems as they are now.
const INDEX_FILE = 'dist/systems/index.json';
rmSync(INDEX_FILE, { force: true });
const { entryOf, systems } = await import('../dist/runner/systems.js');

rmSync('rig/systems', { recursive: true, force: true });
for (const file of readdirSync('systems', { recursive: true }).filter((name) => /\.(yaml|dbc)$/.test(name))) {
  cpSync(join('systems', file), join('dist/systems', file));
  // Users' profiles name these files by the paths under which they were released.
  const released = file.endsWith(join('nescs/link/datagrams.yaml'))
    ? 'rig/protocols/nescs/datagrams.yaml'
    : join('rig/systems', file);
  cpSync(join('systems', file), released);
}

for (const name of readdirSync('systems').sort()) await import(`../dist/systems/${name}/system.js`);
writeFileSync(INDEX_FILE, JSON.stringify(systems.all().map(entryOf)));
