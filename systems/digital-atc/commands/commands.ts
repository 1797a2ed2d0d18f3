// The commands of Digital ATC, with their options.
import type { Command, CommandOption } from 'safeside';
import headway from './headway.js';
import { build, check, plot } from './patterns.js';
import waveform from './waveform.js';

const required = (flags: string, description: string): CommandOption => ({
  flags,
  description,
  isRequired: true,
});
const whole = (flags: string, description: string, usual: number): CommandOption => ({
  flags,
  description,
  type: 'whole number',
  usual,
});

const LINE = "a file, or a shipped line's name";
const LINE_AND_TRAIN = [
  required('--line <line>', LINE),
  required('--train <train>', "a file, or a shipped train's name"),
];
const JSON_OPTION = { flags: '--json', description: 'print JSON' };

export const commands: Command[] = [
  { name: 'patterns', description: 'build, check and plot the pattern databases of Digital ATC' },
  {
    name: 'patterns build',
    description: 'build and verify a database for each company (the default)',
    isDefault: true,
    options: [...LINE_AND_TRAIN, { flags: '--out <folder>', description: 'write them there' }, JSON_OPTION],
    run: build,
  },
  {
    name: 'patterns check',
    description: 'check databases against each other and, if given, against a line and a train',
    arguments: [['<files...>']],
    options: [
      { flags: '--line <line>', description: LINE },
      { flags: '--train <train>', description: 'the same for the train' },
      JSON_OPTION,
    ],
    run: check,
  },
  {
    name: 'patterns plot',
    description: 'draw a pattern as SVG, or list them',
    arguments: [['<file>'], ['[pattern]', 'such as 204 for a stopping point, or 302@300 for a limit']],
    options: [{ flags: '--out <file>', description: 'write a new file, and not standard output' }],
    run: plot,
  },
  {
    name: 'headway',
    description: 'find the minimum headway under Digital ATC and under stepped ATC',
    options: [
      ...LINE_AND_TRAIN,
      required('--from <place>', 'a station, a signal or such as "main 2 km"'),
      required('--to <place>', 'the same'),
      { flags: '--dwell <time>', description: 'at each station', usual: '50 s' },
      JSON_OPTION,
    ],
    run: headway,
  },
  {
    name: 'waveform',
    description: 'write Digital ATC messages as a WAV file, for a signal generator',
    options: [
      required('--circuit <code>', 'the circuit that carries them, such as 204 or 1/204'),
      required('--stop <code>', 'the stopping point'),
      required('--out <file>', 'a new file'),
      whole('--geographic-version <n>', 'from 1 to 255', 1),
      whole('--count <n>', 'how many, one every 320 ms', 256),
      { flags: '--noise <Eb/N0>', description: 'add white noise, such as "9 dB"' },
      whole('--seed <n>', 'of the noise', 1),
    ],
    run: waveform,
  },
];
