// A process imports this first. Node 20 optimises functions so eagerly that it costs a short run a
// quarter of its processor time. Another V8 may lack the flag, and would complain of it.
import { setFlagsFromString } from 'node:v8';

if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=1000000');
