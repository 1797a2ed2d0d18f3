// A qualification's page, held to its data, and its delays to their journals. The journals of its defects are not kept.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Problem } from '../../rig/core/input-error.js';
import type { Results } from '../../rig/core/journal/results.js';
import { delaysOf } from '../known-delays.js';
import {
  QUALIFICATION_FILES,
  qualificationHtml,
  verdictOfQualification,
  type Qualification,
} from '../qualification.js';
import { differencesOf } from './differences.js';

export const readQualification = (folder: string): Qualification =>
  JSON.parse(readFileSync(join(folder, QUALIFICATION_FILES.json), 'utf8')) as Qualification;

/** The results on the page of one that was made under rules 1. */
function agreesWithOld(html: string, qualification: Qualification): boolean {
  const { defects, delays } = qualification;
  const [conclusion = ''] = /<div class="conclusion">.*?<\/div>/s.exec(html) ?? [];
  const stated = [
    ...(conclusion.match(/\d+ of \d+/g) ?? []),
    ...[...html.matchAll(/class="verdict \w+">([^<]*)|<td>(yes|NO)</g)].map(([, mark, cell]) => mark ?? cell),
  ];
  const caught = qualification.requirements.flatMap(({ id }) =>
    defects.filter(({ requirement }) => requirement === id),
  );
  const truth = [
    `${defects.filter(({ caught }) => caught).length} of ${defects.length}`,
    `${delays.filter(({ holds }) => holds).length} of ${delays.length}`,
    verdictOfQualification(qualification),
    ...delays.map(({ holds }) => (holds ? 'yes' : 'NO')),
    ...caught.map(({ caught }) => (caught ? 'caught' : 'MISSED')),
  ];
  return stated.join() === truth.join();
}

/** `runs` are those of its known delays. What today's rule judges otherwise is added to `today`. */
export function checkQualification(
  folder: string,
  qualification: Qualification,
  runs: Results[],
  today?: string[],
): Problem[] {
  const [file, data] = [join(folder, QUALIFICATION_FILES.html), join(folder, QUALIFICATION_FILES.json)];
  const html = readFileSync(file, 'utf8');
  const delays = runs.flatMap(delaysOf);
  for (const { time, scenario } of delays.filter(({ isDoubt }) => isDoubt))
    today?.push(
      `In ${time} time, "${scenario}" is recorded as inside, and only overlaps. Today that is a doubt.`,
    );
  // Rules 1 took an overlap for enough.
  const truth = today
    ? delays.map(({ isDoubt, ...delay }) => ({ ...delay, holds: delay.holds || isDoubt === true }))
    : delays;
  const isTrue = today ? agreesWithOld(html, qualification) : html === qualificationHtml(qualification);
  return [
    ...differencesOf(qualification.delays, JSON.parse(JSON.stringify(truth)), 'delays').map((message) => ({
      file: data,
      message,
    })),
    ...(isTrue
      ? []
      : [{ file, message: `its verdict or its results are not those of ${QUALIFICATION_FILES.json}.` }]),
  ];
}
