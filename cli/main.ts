#!/usr/bin/env node
// The `safeside` command: its generic subcommands and their options.
import { inspect } from 'node:util';
import { Command, CommanderError, Option } from 'commander';
import { printable } from '../reports/markup.js';
import { InputError, messageOf } from '../rig/core/input-error.js';
import { VERSION } from '../rig/core/files/package-files.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { ignoreLostOutput } from '../runner/lost-output.js';
import { VARIANTS } from '../rig/protocols/sci/variants.js';
import { count, pace, repeated, timeSpan, wholeNumber } from './option-types.js';

/** Each command is loaded when it is used, and gives its exit code. */
function action(name: string, job = 'default'): (...args: unknown[]) => Promise<void> {
  return async (...args) => {
    const command = (await import(`./${name}.js`)) as Record<
      string,
      (...args: unknown[]) => Promise<number> | number
    >;
    process.exitCode = await command[job]!(...args);
  };
}

const program = new Command('safeside')
  .description('Hardware-in-the-loop test harness for railway signalling')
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
    )
    .option('--requirements <file>', 'your catalogue, as CSV or ReqIF; may be repeated', repeated)
    .option('--id-column <name>', "the catalogue's column or attribute with the id")
    .option('--text-column <name>', 'the one with the wording');
const FOLDER = ['--out <folder>', 'where to write (default: a new folder in reports/runs)'] as const;
const SIGN = ['--sign <key>', 'sign the seal with this private key'] as const;
const PORT = ['--port <n>', "the console's port (default: a free one)", wholeNumber] as const;
const HOST = ['--host <address>', 'where the console listens (default: 127.0.0.1)'] as const;
const publishing = (command: Command): Command =>
  command
    .option(...SIGN)
    .option('--history <folder>', "where earlier runs lie, for Allure's history (default: beside this one)")
    .option('--no-history', 'show no earlier run')
    .option('--no-report', 'leave out report.html');

publishing(
  selecting(program.command('run').description('run features against a bench, and write the evidence')),
)
  .option(...FOLDER)
  .option('--seed <n>', 'the seed of everything random (default: 1)', wholeNumber)
  .option('--require-coverage', 'do not pass if a requirement has no scenario, or ran only in part')
  .option('--shard <i/n>', 'run only the ith of n shares, to be merged later')
  .option('--resume [folder]', 'go on with an interrupted run (default: the one in --out)')
  .option('--fail-fast', 'run no scenario after the first that fails')
  .option('--retry-inconclusive <n>', 'repeat inconclusive scenarios up to n times', wholeNumber, 0)
  .option('--operator <name>', 'who runs it, and answers prompts on standard input (default: your login)')
  .option('--unattended', 'do not run scenarios that need an operator')
  .option('--console', 'serve the live console, and print its addresses')
  .option(...PORT)
  .option(...HOST)
  .option('--speed <n>', 'with --console, slow virtual time to n times real time', pace)
  .action(action('run'));
program
  .command('console')
  .description('serve a page that shows the bench, works it by hand, or replays a run')
  .argument('[folder]', 'a run to replay, or a bench folder')
  .option(...PROFILE)
  .option('--line <file>', 'a line of your own to offer in manual mode; may be repeated', repeated)
  .option(...PORT)
  .option(...HOST)
  .action(action('console'));
selecting(
  program.command('check').description('check a profile and features without touching hardware'),
).action(action('check'));
program
  .command('init')
  .description('make a bench folder with a profile, a feature and a step')
  .argument('[folder]', 'where to make it', '.')
  .option('--system <name>', 'make a signalling system of your own, with a kind of device and a suite')
  .action(action('init'));
program
  .command('steps')
  .description('list the steps that features can use')
  .argument('[features...]', 'also list the steps that lie beside these')
  .option('--system <name>', 'only those of this system')
  .action(action('steps'));
program
  .command('emulate')
  .description("serve a profile's emulated devices on real ports, until stopped")
  .option(...PROFILE)
  .action(action('emulate'));
program
  .command('qualify')
  .description('show that the suites catch each seeded defect and that known delays are measured truly')
  .option('--profile <file>', 'one whose extensions add your own suites (default: ./safeside.yaml)')
  .option(...SUITE)
  .option(...FOLDER)
  .option(...SIGN)
  .option('--operator <name>', 'who runs it (default: your login)')
  .option('--json', 'print JSON')
  .action(action('qualify'));
const JOBS = ['--jobs <n>', 'how many processes (default: one for each core)', count] as const;
program
  .command('explore')
  .description('look for breaches with random traffic, stimuli and faults, and write each as a feature')
  .option(...PROFILE)
  .option(...SUITE)
  .option('--device <name>', 'only this device; may be repeated', repeated)
  .option('--runs <n>', 'how many for each device (default: 100)', count)
  .addOption(
    new Option('--for <time>', 'begin runs for this long, such as 10m').argParser(timeSpan).conflicts('runs'),
  )
  .option('--seed <n>', 'that of the first run (default: 1)', wholeNumber)
  .option(...JOBS)
  .option('--queue <address>', 'leave the runs to workers, through Redis at redis://…')
  .option('--real-hardware', 'allow real devices, with the moves that the profile allows them')
  .option('--list', 'only list the moves and their ranges')
  .option(...FOLDER)
  .option('--json', 'print JSON')
  .action(action('explore'));
program
  .command('worker')
  .description('do the runs of "explore --queue", until stopped')
  .requiredOption('--queue <address>', 'of Redis, such as redis://127.0.0.1:6379')
  .option('--profile <file>', 'needed only for a profile that names other files')
  .option(...JOBS)
  .action(action('worker'));
publishing(program.command('report'))
  .description("make a run's reports again from its journal, and seal it")
  .argument('<folder>', "the run's folder")
  .option('--out <folder>', 'leave the run as it is, and report on a copy there')
  .action(action('report'));
program
  .command('verify')
  .description("check a folder's seal, and judge every check again from its journal")
  .argument('<folder>', 'of a run, or of a qualification')
  .option('--key <file>', 'the public key that must have signed it')
  .option('--json', 'print JSON')
  .action(action('verify'));
program
  .command('keygen')
  .description('make an Ed25519 key pair for signing evidence')
  .argument('[file]', 'for the private key; the public one gets ".pub" after it', 'safeside.key')
  .option('--name <name>', 'whose it is (default: your login)')
  .action(action('keygen'));
publishing(program.command('merge'))
  .description('make one run of several that tested the same devices with the same features')
  .argument('<folders...>')
  .option(...FOLDER)
  .action(action('merge'));
program
  .command('export')
  .description("write a run's frames or signals for Wireshark, can-utils, GTKWave or a spreadsheet")
  .argument('<folder>', "the run's folder")
  .option('--format <name>', 'pcapng, candump, vcd or csv (default: by the extension of --out)')
  .option('--out <file>', 'write a new file, and not standard output')
  .option('--table <name>', 'for csv: signals, frames, trains, cabs or plots')
  .option('--link <name>', 'only the frames of this link; may be repeated', repeated)
  .option('--signal <name>', 'only this signal; may be repeated', repeated)
  .option('--scenario <n>', 'only this scenario, counting from 1', wholeNumber)
  .action(action('export'));
program
  .command('compare')
  .description('compare two runs, or a run and a CSV log, and draw both')
  .argument('<a>', "a run's folder, or a CSV log")
  .argument('<b>', 'the same')
  .option('--rules <file>', 'names, clocks, tolerances and the rules that explain differences')
  .option('--out <file>', 'write a new HTML page')
  .option('--json', 'print JSON')
  .action(action('compare'));

program
  .command('doctor')
  .description('list ports, measure the timer, and try each link without driving anything')
  .option(...PROFILE)
  .action(action('doctor'));
program
  .command('decode')
  .description(
    'decode RaSTA and SCI from a capture, or candump lines on standard input, as one JSON object a line',
  )
  .argument('[capture]', 'a pcap or pcapng file')
  .option('--dbc <file>', 'the DBC file for candump lines; may be repeated', repeated)
  .option('--md4-words <words>', "MD4's four starting words in hexadecimal, with commas")
  .addOption(
    new Option('--type-order <order>', "of SCI's message type").choices(['little', 'big']).default('little'),
  )
  .addOption(
    new Option('--layouts <form>', "of SCI's telegrams")
      .choices(['baseline-4', ...VARIANTS])
      .default('baseline-4'),
  )
  .action(action('decode'));

const line = program
  .command('line')
  .description('work with lines and trains: ours, railML 2.x, railtoolkit or a CSV station list');
const LINE = ['<line>', "a file, or a shipped line's name"] as const;
const OUT = ['--out <file>', 'write a new file, and not standard output'] as const;
line
  .command('info')
  .description('check a line, and say what it has')
  .argument(...LINE)
  .option('--json', 'print JSON')
  .action(action('line', 'info'));
line
  .command('import')
  .description("turn a line or a train into Safeside's own YAML")
  .argument('<file>')
  .option(...OUT)
  .action(action('line', 'convert'));
line
  .command('plot')
  .description('draw a line as SVG')
  .argument(...LINE)
  .option(...OUT)
  .action(action('line', 'plot'));
line
  .command('run')
  .description('work out the fastest run from stand to stand')
  .requiredOption('--line <line>', LINE[1])
  .requiredOption('--train <train>', "a file, or a shipped train's name")
  .option(
    '--from <place>',
    'a station, a signal or such as "main 2 km" (default: the start of the first track)',
  )
  .option('--to <place>', 'the same (default: straight on to the end)')
  .option('--chart <file>', 'draw speed against distance, as SVG')
  .option('--json', 'print JSON')
  .action(action('line', 'run'));

ignoreLostOutput();
try {
  const [wanted] = process.argv.slice(2);
  if (![...program.commands.map((one) => one.name()), '--version', '-V'].includes(wanted!))
    await (await import('./system-commands.js')).addSystemCommands(program, wanted);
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
