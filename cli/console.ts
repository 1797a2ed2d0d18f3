import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { partFolders, readPart } from '../reports/campaign/parts.js';
import { RUN_FILES } from '../reports/files.js';
import { InputError } from '../rig/core/input-error.js';
import { EXIT } from '../rig/core/verdict.js';
import { Desk, type Offering } from './console/desk.js';
import { serveConsole, type Listening } from './console/server.js';
import { Timeline } from './console/timeline.js';
import { interruption } from './interruption.js';
import { say } from './output.js';

const RECENT_MS = 3000;

interface Options extends Listening {
  profile?: string;
  line?: string[];
}

async function offeringOf({ profile: named, line: lines = [] }: Options): Promise<Offering> {
  const [{ loadProfile }, { loadLine }, { defaultProfile }] = await Promise.all([
    import('../hardware-profiles/profile.js'),
    import('../rig/line/load.js'),
    import('../runner/selection.js'),
  ]);
  const profile = named ?? defaultProfile();
  const { name, devices } = await loadProfile(profile);
  for (const line of lines) loadLine(line);
  return {
    profile,
    name,
    lines,
    devices: [...devices.keys()],
    isShowing: profile === 'emulated' && !named && lines.length === 0,
  };
}

function replayOf(named: string, { profile, line }: Options): Desk {
  if (profile ?? line)
    throw new InputError("--profile and --line are for manual mode, and not for a run's folder.");
  // A resumed run has no journal of its own until it has ended.
  const folder = existsSync(join(named, RUN_FILES.journal)) ? named : (partFolders(named).at(-1) ?? named);
  readPart(folder);
  const desk = new Desk();
  desk.timeline = new Timeline(
    folder,
    Date.now() - statSync(join(folder, RUN_FILES.journal)).mtimeMs < RECENT_MS,
  );
  return desk;
}

export default async function serve(folder: string | undefined, options: Options): Promise<number> {
  const interrupted = interruption();
  const isBench =
    folder === undefined ||
    (existsSync(join(folder, 'safeside.yaml')) && !existsSync(join(folder, RUN_FILES.journal)));
  if (isBench && folder !== undefined) process.chdir(folder);
  const desk = isBench ? new Desk(await offeringOf(options)) : replayOf(folder, options);
  const server = await serveConsole(desk, options);
  say([...server.lines, 'Press Ctrl-C to close it.']);
  await interrupted;
  await desk.close();
  await server.close();
  return desk.timeline?.results?.unsafe.length && isBench ? EXIT.unproven : EXIT.pass;
}
