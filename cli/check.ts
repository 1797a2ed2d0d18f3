// `safeside check`: finds the mistakes in a profile and features, and touches no hardware.
import { printable } from '../reports/markup.js';
import type { Request } from '../reports/record.js';
import { counted } from '../rig/core/phrases.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { terminalOperator } from '../runner/operator.js';
import { prepare, requestOf } from './prepare.js';

export default async function check(features: string[], options: Request): Promise<number> {
  const { profile, engine, controller } = await prepare(requestOf(features, options), {
    out: false,
    operator: terminalOperator(''),
  });
  await engine.match(controller);
  await controller.check();

  const skips = controller.cases.flatMap(({ plan }) =>
    plan.skip
      ? `${plan.skip.verdict === 'not-run' ? 'would not be run' : 'would not apply'}. ${plan.skip.message}`
      : [],
  );
  const own = controller.requirements.filter(({ source }) => source);
  const bare = own.filter(({ applies, cases }) => applies && cases === 0).map(({ id }) => id);
  const lines = [
    `Profile "${profile.name}": ${counted(profile.devices.size, 'device')} on ${counted(profile.links.size, 'link')}, in ${profile.time} time.`,
    `${counted(controller.cases.length - skips.length, 'scenario')} would run.`,
    ...(controller.lengthText ? [controller.lengthText] : []),
    ...[...new Set(skips)].map(
      (skip) => `${counted(skips.filter((other) => other === skip).length, 'scenario')} ${skip}`,
    ),
    ...(own.length > 0
      ? [`Your catalogue has ${counted(own.length, 'requirement')}, such as "${own[0]!.id}".`]
      : []),
    ...controller.notes,
    ...(bare.length > 0 ? [`With no scenario: ${bare.join(', ')}.`] : []),
    'No mistake was found, and no hardware was touched.',
  ];
  console.log(printable(lines.join('\n')));
  return EXIT.pass;
}
