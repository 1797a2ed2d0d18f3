// Writes what is derived from the source: the JSON schemas, and the marked tables of the docs.
// With --check it writes nothing, and fails if any of them is out of date.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { z } from 'zod';
import { profileJsonSchema } from '../hardware-profiles/schema.js';
import { lineSchema } from '../rig/line/model/schema.js';
import { stockSchema } from '../rig/line/model/stock.js';
import { filesUnder } from '../runner/features.js';
import { tables } from './doc-tables.js';

const MARKED = /(<!-- generated: (\S+)(?: (?!-->)(.+?))? -->)[^]*?(<!-- end -->)/g;

const files = new Map<string, string>([
  ['hardware-profiles/profile.schema.json', JSON.stringify(profileJsonSchema(), undefined, 2)],
]);
for (const [name, schema] of Object.entries({ line: lineSchema, train: stockSchema })) {
  const override = ({ jsonSchema }: { jsonSchema: { propertyNames?: unknown } }): boolean =>
    delete jsonSchema.propertyNames;
  files.set(
    `lines/${name}.schema.json`,
    JSON.stringify(z.toJSONSchema(schema, { io: 'input', target: 'draft-7', override }), undefined, 2),
  );
}
for (const file of filesUnder('docs').filter((name) => name.endsWith('.md') && !name.endsWith('.api.md'))) {
  const fill = (_: string, start: string, name: string, subject = '', end: string): string =>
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
