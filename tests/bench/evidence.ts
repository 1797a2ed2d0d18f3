// Ten million events in one scenario, reported and verified through the command.
import { spawnSync } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { writeLongJournal } from '../support/long-journal.js';
import { folder, MAIN, report } from './report.js';

const PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

const run = join(folder, 'long');
writeLongJournal(run, 10_000_000);
for (const command of ['report', 'verify']) {
  const startMs = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', PEAK, MAIN, command, run], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stdout + stderr);
  report(`Ten million events, ${command}: peak memory (MB)`, Number(/peak (\d+)/.exec(stderr)[1]) / 1000, {
    most: 500,
  });
  report(`Ten million events, ${command}: time (s)`, (performance.now() - startMs) / 1000);
}
report('Ten million events: report.html (MB)', statSync(join(run, 'report.html')).size / 1e6);
rmSync(run, { recursive: true });
