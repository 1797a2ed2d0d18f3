// Ten million events in one scenario, through the commands that read a journal.
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { writeLongJournal } from '../support/long-journal.js';
import { finish, folder } from './programs.js';
import { report } from './report.js';
import { MAIN } from './rig.js';

const PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

export default async function evidence() {
  const run = join(folder, 'long');
  writeLongJournal(run, 10_000_000);
  const jobs = [
    ['report', ['report']],
    ['verify', ['verify']],
    ...['pcapng', 'candump', 'csv', 'vcd'].map((format) => [format, ['export', '--format', format]]),
  ];
  for (const [key, args] of jobs) {
    const { stderr, processS } = await finish(process.execPath, ['--import', PEAK, MAIN, ...args, run], {
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    const what = `Ten million events, \`${args.join(' ')}\``;
    report(`${key}PeakMb`, `${what}: memory (MB)`, /peak (\d+)/.exec(stderr)[1] / 1000, { most: 500 });
    report(`${key}S`, `${what}: time (s)`, processS);
  }
  report('longReportMb', 'Their report.html (MB)', statSync(join(run, 'report.html')).size / 1e6);
  rmSync(run, { recursive: true });
}
