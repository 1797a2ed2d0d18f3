// `safeside console`: serves the page for manual mode or a replay.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readParts } from '../reports/campaign/parts.js';
import { RUN_FILES } from '../reports/files.js';
import { unsafeText } from '../reports/terminal.js';
import { InputError } from '../rig/core/input-error.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { isFolderLocked } from '../runner/run-folder.js';
import { Desk, type Offering } from './console/desk.js';
import { serveConsole, type Listening } from './console/server.js';
import { Timeline } from './console/timeline.js';
import { interruption } from './interruption.js';
import { say } from './output.js';

const LOCK_POLL_MS = 500;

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
    outputs: new Map(
      [...devices].map(([device, { signals }]) => [
        device,
        signals.flatMap(({ name, direction, link }) => (direction === 'to-device' && link ? name : [])),
      ]),
    ),
    isShowing: profile === 'emulated' && !named && lines.length === 0,
  };
}

async function replayOf(folder: string, { profile, line }: Options): Promise<Desk> {
  if (profile ?? line)
    throw new InputError("--profile and --line are for manual mode, and not for a run's folder.");
  readParts(folder);
  const desk = new Desk();
  const timeline = (desk.timeline = new Timeline(folder));
  // A run that waits for its operator writes nothing, but still holds its folder.
  const watchLock = async (): Promise<void> => {
    const isLocked = await isFolderLocked(folder).catch(() => false);
    timeline.writer = isLocked ? 'running' : undefined;
    if (isLocked) setTimeout(() => void watchLock(), LOCK_POLL_MS).unref();
  };
  await watchLock();
  return desk;
}

export default async function serve(folder: string | undefined, options: Options): Promise<number> {
  const interrupted = interruption();
  const isBench =
    folder === undefined ||
    (existsSync(join(folder, 'safeside.yaml')) && !existsSync(join(folder, RUN_FILES.journal)));
  if (isBench && folder !== undefined) process.chdir(folder);
  const desk = isBench ? new Desk(await offeringOf(options)) : await replayOf(folder, options);
  const server = await serveConsole(desk, options);
  say([...server.lines, 'Press Ctrl-C to close it.']);
  await interrupted;
  await desk.close();
  await server.close();
  if (!isBench) return EXIT.pass;
  process.stderr.write(unsafeText(desk, false));
  return desk.unsafe.length > 0 ? EXIT.unproven : EXIT.pass;
}
