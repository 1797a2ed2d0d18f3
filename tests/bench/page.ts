// Keeps the table in docs/speed.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, totalmem, type } from 'node:os';
import { format, resolveConfig } from 'prettier';
import { here } from './programs.js';
import { figures } from './report.js';

const PAGE = here('../../docs/speed.md');
const MARKED = /(?<=<!-- measured -->)[^]*?(?=<!-- end -->)/;
const HEAD = ['| Part | Figure | Key | Measured | Target |', '| - | - | - | -: | - |'];

const rowOf = ({ part, what, key, text, target, isMet }) =>
  `| \`${part}\` | ${what} | \`${key}\` | ${text} | ${target}${isMet ? '' : ': **missed**'} |`;

/** Replaces the rows of one part, and the line about the machine. `parts` gives the order of the rows. */
export async function writePage(part, parts) {
  const page = readFileSync(PAGE, 'utf8');
  const old = MARKED.exec(page)[0].split('\n');
  const rows = parts.flatMap((name) =>
    name === part
      ? figures.filter((figure) => figure.part === part).map(rowOf)
      : old.filter((row) => row.startsWith(`| \`${name}\``)),
  );
  const machine = `${cpus().length} cores of ${cpus()[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}, Node ${process.versions.node}`;
  const text = page.replace(
    MARKED,
    () => `\n\nMeasured on ${machine}.\n\n${[...HEAD, ...rows].join('\n')}\n\n`,
  );
  writeFileSync(PAGE, await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}
