// `safeside verify`: says whether a run's evidence is as it was recorded.
import { caveatsOf } from '../reports/caveats.js';
import { jsonText } from '../reports/files.js';
import { describeQualification, verdictOfQualification } from '../reports/qualification.js';
import { readRecord } from '../reports/record.js';
import { describeKey, fingerprintOf, readKey, type Key } from '../reports/seal/keys.js';
import type { SealState } from '../reports/seal/seal.js';
import { describeTested, statedNotice } from '../reports/tested.js';
import { verifyFolder } from '../reports/verify/verify.js';
import { describeCounts } from '../reports/wording.js';
import { InputError } from '../rig/core/input-error.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { listed } from '../rig/core/phrases.js';
import { say } from './output.js';

function describeSigner({ isSealed, signer }: SealState, trusted: Key | undefined): string {
  if (!isSealed) return 'It is not sealed, and nobody signed it.';
  if (!signer) return 'Nobody signed it, so anyone could have made its seal.';
  if (trusted && fingerprintOf(trusted) === fingerprintOf(signer))
    return `Signed by ${describeKey(trusted)}, which is the key that you gave.`;
  return `Signed by ${describeKey(signer)}. Only the folder itself says whose that is${trusted ? '' : ': check it with --key'}.`;
}

/** Exits 0 if the evidence is as it was recorded, whatever the run's verdict. */
export default function verify(folder: string, { key, json }: { key?: string; json?: boolean }): number {
  const trusted = key === undefined ? undefined : readKey(key, 'public');
  const {
    seal,
    parts,
    results,
    qualification,
    checks,
    today,
    hasOldReports,
    flaws,
    foreign = [],
  } = verifyFolder(folder, trusted);
  const isVerified = flaws.length === 0;
  if (json) {
    const signer = seal.signer ? { name: seal.signer.name, fingerprint: fingerprintOf(seal.signer) } : null;
    const problems = flaws.map(({ file, line, message }) => ({ file, line, message }));
    const verdict = isVerified
      ? qualification
        ? verdictOfQualification(qualification)
        : results?.verdict
      : undefined;
    process.stdout.write(
      jsonText({
        verified: isVerified,
        verdict,
        signer,
        files: seal.files,
        checks,
        problems,
        today,
        foreign,
      }),
    );
  } else {
    say([
      describeSigner(seal, trusted),
      ...parts.map((part, index) => `Part ${index + 1}: ${describeSigner(part, trusted)}`),
      `Files compared with the manifest: ${seal.files}.`,
      ...(foreign.length > 0
        ? [`Safeside did not make these, and has not checked what they say: ${listed(foreign)}.`]
        : []),
      `Checks judged again: ${checks.observed} from the recorded signals, and ${checks.stated} from what a step stated.`,
      ...(isVerified && results
        ? [
            `The run's verdict is ${results.verdict} (${describeCounts(results)}).`,
            describeTested(results),
            ...[statedNotice(results) ?? []].flat(),
            ...caveatsOf(results, readRecord(folder)),
          ]
        : []),
      ...(isVerified && today
        ? [
            "It was made under an earlier release's rules, and is verified by them.",
            ...(today.length > 0
              ? today
              : ["Today's stricter rules give the same verdicts from its samples."]),
          ]
        : []),
      ...(isVerified && hasOldReports
        ? [
            "Its reports are in that release's words, so their verdicts, names, reasons and figures were compared, and not every word.",
          ]
        : []),
      ...(isVerified && qualification
        ? [
            `The qualification's verdict is ${verdictOfQualification(qualification)}.`,
            ...describeQualification(qualification),
          ]
        : []),
      '',
      isVerified ? 'Verified.' : `${new InputError(flaws).message}\n\nNOT VERIFIED.`,
    ]);
  }
  return isVerified ? EXIT.pass : EXIT.fail;
}
