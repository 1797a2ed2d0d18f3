// Writes what is derived from the source: the profile schema, and the marked tables of the docs.
// With --check it writes nothing, and fails if any of them is out of date.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { profileJsonSchema } from '../hardware-profiles/schema.js';
import { filesUnder } from '../runner/features.js';
import { tables } from './doc-tables.js';

const MARKED = /(<!-- generated: (\S+) ?(.*?) -->)[^]*?(<!-- end -->)/g;

const files = new Map<string, string>([
  ['hardware-profiles/profile.schema.json', JSON.stringify(profileJsonSchema(), undefined, 2)],
]);
for (const file of filesUnder('docs').filter((name) => name.endsWith('.md') && !name.endsWith('.api.md'))) {
  const fill = (_: string, start: string, name: string, subject: string, end: string): string =>
    `${start}\n\n${tables[name]!(...subject.split(' '))}\n\n${end}`;
  files.set(file, readFileSync(file, 'utf8').replace(MARKED, fill));
}

for (const [file, text] of files) {
  const formatted = await format(text, { ...(await resolveConfig(file)), filepath: file });
  if (existsSync(file) && readFileSync(file, 'utf8') === formatted) continue;
  if (process.argv.includes('--check')) {
    console.error(`${file} is out of date. Run "npm run generate".`);
    process.exitCode = 1;
  } else {
    writeFileSync(file, formatted);
  }
}
