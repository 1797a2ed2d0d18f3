// Holds the rig's verdicts to an oracle that knows the truth. See docs/tool-qualification.md.
import { registerHooks } from 'node:module';
import { parseArgs } from 'node:util';
import { draw } from './draw.js';
import { without } from './fixes.js';

const text = (usual) => ({ type: 'string', default: usual });
const { values: options } = parseArgs({
  options: {
    seed: text('1'),
    cases: text('10000'),
    most: text('10'),
    without: text(),
    trace: { type: 'boolean' },
  },
});
if (options.without) registerHooks({ load: without(options.without) });
const { shrink, tryCase } = await import('./trial.js');

const counts = { pass: 0, fail: 0, other: 0, wrong: 0 };
const first = Number(options.seed);
for (let seed = first; seed < first + Number(options.cases) && counts.wrong < Number(options.most); seed++) {
  const { verdict, wrong } = await tryCase(draw(seed));
  counts[verdict in counts ? verdict : 'other']++;
  if (!wrong) continue;
  counts.wrong++;
  const least = await shrink(draw(seed));
  const { message } = await tryCase(least, (event) => options.trace && console.log(JSON.stringify(event)));
  console.log(`Seed ${seed}: ${wrong} ${message}\n  ${JSON.stringify(least)}`);
}
console.log(
  `${counts.pass} passed, ${counts.fail} failed and ${counts.other} were left in doubt. ${counts.wrong} were wrong.`,
);
process.exitCode = Number(counts.wrong > 0);
