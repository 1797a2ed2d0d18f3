// The NESCS invariants that no seeded defect breaks first, each broken by a unit that no step would fail.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { feature, folderWith, ROOT, run } from '../support/bench.js';

const urlOf = (path) => pathToFileURL(join(ROOT, path)).href;

/** A kind, what its conversations have in place of the true method, and the invariant that this breaks. */
const FLAWS = [
  ['nescs-fc', 'send() { if (this.content.obeying !== 0 || !this.heard) super.send(); }', 'It answers each'],
  ['nescs-fc', 'send() { super.send(); if (this.heard) super.send(); }', 'It answers only'],
  ['nescs-fc', 'say(raws) { super.say({ ...raws, result: raws.result ?? 2 }); }', 'A receipt tells'],
  ['nescs-fc', 'say(raws) { super.say({ ...raws, running: 1 }); }', 'A status gives'],
  [
    'nescs-lc',
    'send() { if (!this.role.answers || ++this.terms.firstNumber % 15) super.send(); }',
    'every 200 ms',
  ],
  ['nescs-lc', 'send() { if (this.role.answers) this.echo = 7; super.send(); }', 'It echoes'],
];

test('each of these units breaks its invariant', async () => {
  const makers = FLAWS.map(
    ([kind, method], index) =>
      `add('${kind}', { flaw${index}: (Unit) => class extends Unit { converse(terms) { return new (class extends Conversation { ${method} })(terms); } } });`,
  );
  const devices = FLAWS.map(
    ([kind], index) => `  D${index}: { kind: ${kind}, emulated: true, defect: flaw${index} }`,
  );
  const steps = [
    'Given the unit works on permissive data',
    'And remote monitoring is watching it',
    'When I wait 7 s',
    'And the maintenance terminal orders it to stop',
    'Then "nescs-unit" keeps its invariants for 2 s',
  ];
  const { summary } = await run(
    folderWith({
      'flaws.mjs': [
        `import { Conversation } from '${urlOf('dist/systems/nescs/conversation.js')}';`,
        `import { add } from '${urlOf('tests/support/extremes/add.mjs')}';`,
        ...makers,
      ].join('\n'),
      'safeside.yaml': `version: 1\nextensions: [flaws.mjs]\ndevices:\n${devices.join('\n')}`,
      'features/a.feature': `@needs:nescs-unit\n${feature(steps.join('\n'))}`,
    }),
  );
  expect(summary.scenarios.map(({ verdict, message }) => `${verdict}: ${message}`)).toEqual(
    FLAWS.map(([, , name]) => expect.stringMatching(`^fail: .*the invariant "[^"]*${name}`)),
  );
});
