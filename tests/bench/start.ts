// `npm start` in a checkout that is installed and built.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { finish, here } from './programs.js';
import { report } from './report.js';
import { folderWith } from './rig.js';

export default async function start() {
  const out = join(folderWith(), 'run');
  const { processS } = await finish('npm', ['start', '--', '--out', out], { cwd: here('../..') });
  report('startS', '`npm start`, through every suite to its report (s)', processS, { most: 60 });
  report('startReportMb', 'Its report.html (MB)', statSync(join(out, 'report.html')).size / 1e6);
}
