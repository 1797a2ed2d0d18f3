// A process imports this first. Node 20 optimises functions so eagerly that it slows a short run, and its
// compiler makes stimuli late. Twice this budget is too much: it halves the rate of polls for some seconds.
// Another V8 may lack the flag, and would complain of it.
import { setFlagsFromString } from 'node:v8';

if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=500000');
