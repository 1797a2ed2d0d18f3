import { EXIT } from '../rig/core/verdict.js';
import { qualifySuites } from '../runner/qualification.js';

export default async function qualify({
  suite = [],
  json,
}: {
  suite?: string[];
  json?: boolean;
}): Promise<number> {
  const defects = await qualifySuites(suite, ({ caught, requirement, device, defect, message }) => {
    if (!json)
      console.log(
        `${(caught ? 'caught' : 'MISSED').padEnd(8)}${requirement}  ${device}: ${defect}${caught ? '' : `\n        ${message}`}`,
      );
  });
  const count = defects.filter(({ caught }) => caught).length;
  console.log(
    json
      ? JSON.stringify({ defects }, undefined, 2)
      : `\n${count} of ${defects.length} seeded defects were caught, each by a scenario of its own requirement.`,
  );
  return count === defects.length ? EXIT.pass : EXIT.fail;
}
