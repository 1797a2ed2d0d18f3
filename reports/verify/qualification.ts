// A qualification's page, held to its data. The journals of its defects are not kept.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Problem } from '../../rig/core/input-error.js';
import { QUALIFICATION_FILES, qualificationHtml, type Qualification } from '../qualification.js';

export const readQualification = (folder: string): Qualification =>
  JSON.parse(readFileSync(join(folder, QUALIFICATION_FILES.json), 'utf8')) as Qualification;

function claimsOf(html: string): string {
  const [conclusion = ''] = /<div class="conclusion">.*?<\/div>/s.exec(html) ?? [];
  return JSON.stringify([
    conclusion.match(/\d+ of \d+/g),
    html.match(/class="verdict \w+">[^<]*|<td>(?:yes|NO)</g),
  ]);
}

export function checkQualification(folder: string, qualification: Qualification): Problem[] {
  const file = join(folder, QUALIFICATION_FILES.html);
  return claimsOf(readFileSync(file, 'utf8')) === claimsOf(qualificationHtml(qualification))
    ? []
    : [{ file, message: `its verdict or its results are not those of ${QUALIFICATION_FILES.json}.` }];
}
