// Has Allure make report.html.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { HISTORY_LINES } from './trends.js';

const RENDER_TIMEOUT_MS = 10 * 60_000;

/** Whatever the page's scripts may try, the browser will fetch nothing. */
const NO_NETWORK = `<meta http-equiv="Content-Security-Policy" content="default-src 'unsafe-inline' 'unsafe-eval' data: blob:">`;

/** Both packages claim the command name `allure`, so each is found by its module. */
function packageFolder(name: string): string {
  const require = createRequire(import.meta.url);
  const folders = require.resolve.paths(name)!.map((modules) => join(modules, name, 'package.json'));
  return dirname(folders.find((file) => existsSync(file))!);
}

type Renderer = (results: string, out: string, title: string) => [command: string, args: string[]];

const allure2: Renderer = (results, out, title) => {
  const lib = join(packageFolder('allure-commandline'), 'dist', 'lib');
  const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin', 'java') : 'java';
  // Its start script would pass the title through a shell.
  const start = [
    '-XX:TieredStopAtLevel=1',
    '-XX:+UseSerialGC',
    '-Xms32m',
    '-Dfile.encoding=UTF-8',
    '-cp',
    [join(lib, '*'), join(lib, 'config')].join(delimiter),
    'io.qameta.allure.CommandLine',
  ];
  return [java, [...start, 'generate', results, '--single-file', '--output', out, '--name', title]];
};

const allure3: Renderer = (results, out, title) => [
  process.execPath,
  [
    join(packageFolder('allure'), 'cli.js'),
    'awesome',
    results,
    '--single-file',
    '--output',
    out,
    '--name',
    title,
  ],
];

function render(renderer: Renderer, results: string, title: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'safeside-'));
  try {
    // Allure 3 reads the name of its results folder as a pattern, so it gets a plain one.
    cpSync(results, join(folder, 'allure-results'), { recursive: true });
    // Allure 3 takes its categories from here, and not from the results.
    writeFileSync(
      join(folder, 'allurerc.json'),
      JSON.stringify({
        categories: JSON.parse(readFileSync(join(results, 'categories.json'), 'utf8')) as unknown,
        historyPath: join('allure-results', HISTORY_LINES),
      }),
    );
    const [command, args] = renderer('allure-results', 'report', title);
    const env = {
      ...process.env,
      NO_COLOR: '1',
      ALLURE_NO_ANALYTICS: 'true',
      APP_HOME: join(packageFolder('allure-commandline'), 'dist'),
    };
    const { status, stderr, error } = spawnSync(command, args, {
      cwd: folder,
      env,
      encoding: 'utf8',
      timeout: RENDER_TIMEOUT_MS,
    });
    if (status !== 0) throw new Error(`Allure failed: ${error?.message ?? stderr.trim().split('\n')[0]}`);
    return readFileSync(join(folder, 'report', 'index.html'), 'utf8');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** One offline page: by allure-commandline where Java works, and by Allure 3 where it does not. */
export function renderHtml(results: string, profile: string, banner: string): string {
  // Allure 3 puts the title into its page unescaped.
  const title = `Safeside: ${profile.replace(/[^\p{L}\p{N} ._-]/gu, ' ')}`;
  let page: string;
  try {
    page = render(allure2, results, title);
  } catch {
    page = render(allure3, results, title);
  }
  return page
    .replace(
      /<script async src="https:\/\/www\.googletagmanager\.com[^>]*><\/script>\s*<script>[^]*?<\/script>/,
      '',
    )
    .replace('<head>', `<head>${NO_NETWORK}`)
    .replace(/<body[^>]*>/, (body) => body + banner);
}
