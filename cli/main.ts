#!/usr/bin/env node
import { inspect } from 'node:util';
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { printable } from '../reports/markup.js';
import { InputError, messageOf } from '../rig/core/input-error.js';
import { VERSION } from '../rig/core/package-files.js';
import { EXIT } from '../rig/core/verdict.js';
import { ignoreLostOutput } from '../runner/lost-output.js';

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text) || !Number.isSafeInteger(Number(text)))
    throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Each command is loaded when it is used, and gives its exit code. */
function action(name: string): (...args: unknown[]) => Promise<void> {
  return async (...args) => {
    const command = (await import(`./${name}.js`)) as {
      default: (...args: unknown[]) => Promise<number> | number;
    };
    process.exitCode = await command.default(...args);
  };
}

const program = new Command('safeside')
  .description('Test harness and certification rig controller for railway signalling')
  .version(VERSION)
  .exitOverride();
const PROFILE = [
  '--profile <file or name>',
  'the hardware profile (default: ./safeside.yaml, or else "emulated")',
] as const;
const SUITE = ['--suite <name>', 'only this suite; may be repeated', repeated] as const;
const selecting = (command: Command): Command =>
  command
    .argument(
      '[features...]',
      'files, folders or file:line (default: ./features beside ./safeside.yaml, or else the shipped suites)',
    )
    .option(...PROFILE)
    .option(...SUITE)
    .option(
      '--tags <expression>',
      'only scenarios with these tags, such as "@req:PM-01 or @req:PM-02"',
      repeated,
    );

selecting(program.command('run').description('run features against a bench, and write the evidence'))
  .option('--out <folder>', "the run's folder (default: a new one in reports/runs)")
  .option('--seed <n>', 'the seed of everything random', wholeNumber, 1)
  .option('--retry-inconclusive <n>', 'repeat inconclusive scenarios up to n times', wholeNumber, 0)
  .option('--operator <name>', 'who answers prompts on standard input (default: your login, in a terminal)')
  .option('--unattended', 'do not run scenarios that need an operator')
  .option('--no-report', 'leave out report.html')
  .action(action('run'));
selecting(
  program.command('check').description('check a profile and features without touching hardware'),
).action(action('check'));
program
  .command('init')
  .description('make a bench folder with a profile, a feature and a step')
  .argument('[folder]', 'where to make it', '.')
  .action(action('init'));
program
  .command('steps')
  .description('list the steps that features can use')
  .argument('[features...]', 'also list the steps that lie beside these')
  .action(action('steps'));
program
  .command('emulate')
  .description("serve a profile's emulated devices on real ports, until stopped")
  .option(...PROFILE)
  .action(action('emulate'));
program
  .command('qualify')
  .description('show that the shipped suites catch each seeded defect')
  .option(...SUITE)
  .option('--json', 'print JSON')
  .action(action('qualify'));
program
  .command('report')
  .description("make a run's reports again from its journal")
  .argument('<folder>', "the run's folder")
  .action(action('report'));

program
  .command('doctor')
  .description('list ports, measure the timer, and try each link without driving anything')
  .option(...PROFILE)
  .action(action('doctor'));
program
  .command('decode')
  .description('decode candump lines on standard input, as one JSON object a line')
  .requiredOption('--dbc <file>', 'the DBC file; may be repeated', repeated)
  .action(action('decode'));

ignoreLostOutput();
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  } else {
    process.stderr.write(`${printable(process.env.SAFESIDE_DEBUG ? inspect(error) : messageOf(error))}\n`);
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.unproven;
  }
}
// A user's step may have left a timer or a socket open.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
