// Invariants that a step declares, on derived signals and on messages, and scenarios that a site has no room for.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, journalOf, run, safeside } from '../support/bench.js';
import { PICKS_UP, relayBench } from '../support/relay.js';

/** The relay's lamp flashes every 500 ms, and each flash is a message. */
const steps = (invariant) => `
import { defineStep } from 'safeside';
class Panel {
  constructor(rig, simulation) {
    const [events, seen] = [simulation.messages('K1.events'), {}];
    simulation.derive('K1.up', { type: 'boolean', read: () => (this.isBlind ? undefined : seen.contact) });
    simulation.watch(({ values, fromMs }) => {
      for (const what of ['lamp', 'contact', 'current']) {
        const value = values['K1.' + what];
        if (value && seen[what] === false) events.publish({ what }, fromMs - 10);
        if (value !== undefined) seen[what] = Boolean(value);
      }
    });
    for (const pin of ['lamp', 'contact', 'current']) rig.observe('K1.' + pin);
    rig.always('K1', [{ name: 'R', ...${JSON.stringify(invariant)} }]);
  }
}
defineStep({ pattern: 'a panel watches', action: (rig) => void rig.use(Panel) });
defineStep({ pattern: 'the panel is blind', action: (rig) => void (rig.use(Panel).isBlind = true) });
defineStep({ pattern: 'it needs a tunnel', action: (rig) => rig.skip('The line has no tunnel.') });
`;

const bench = (invariant, text, defect?) =>
  relayBench(`Feature: F\nScenario: S\n${text}`, {
    defect,
    files: { 'features/steps.mjs': steps(invariant) },
  });

const UP = { when: { held: ['drive', true], for: '320 ms' }, then: [['up', true]] };
const flashes = (longestMs) => ({
  when: 'undisturbed',
  messages: [
    'events',
    [{ spacing: { what: 'lamp' }, withEnds: true, name: 'period', limitsMs: [null, longestMs] }],
  ],
});
const answers = (longestMs) => ({
  messages: [
    'events',
    [
      {
        each: { what: 'current' },
        partner: { what: 'contact' },
        same: {},
        timing: { name: 'delay', limitsMs: [null, longestMs] },
      },
    ],
  ],
});
const WATCHED = `Given a panel watches\nAnd I wait 200 ms\n${PICKS_UP}\nAnd I wait 3 s`;
const CUT = 'the link "K1" is cut\nAnd I wait 1500 ms\nAnd the link "K1" is restored';

test.for([
  ['pass', 'a derived signal that keeps to it', UP, WATCHED],
  ['fail', 'a derived signal that breaks it', UP, WATCHED, 'bounces'],
  [
    'fail',
    'an output that was set before it was declared',
    { ...UP, then: [['up', false]] },
    `${PICKS_UP}\nAnd a panel watches\nAnd I wait 1 s`,
  ],
  [
    'inconclusive',
    'a derived signal that is unknown while it applies',
    UP,
    `${WATCHED}\nAnd the panel is blind\nAnd I wait 2 s`,
  ],
  [
    'pass',
    'one that is unknown while it does not',
    UP,
    `${WATCHED}\nAnd I set "K1.drive" to false\nAnd the panel is blind\nAnd I wait 2 s`,
  ],
  ['pass', 'messages that keep their period', flashes(600), WATCHED],
  ['fail', 'messages that do not', flashes(400), WATCHED],
  [
    'fail',
    'messages that did not, minutes before the end',
    flashes(2000),
    `${WATCHED}\nAnd I wait 130 s`,
    'lamp-pauses',
  ],
  ['pass', 'a period that the rig broke', flashes(600), `${WATCHED}\nAnd ${CUT}\nAnd I wait 3 s`],
  [
    'pass',
    'a fault from before it was declared',
    flashes(600),
    `${PICKS_UP}\nAnd ${CUT.replace('\n', '\nAnd a panel watches\n')}\nAnd I wait 3 s`,
  ],
  ['pass', 'an answer in time', answers(400), WATCHED],
  ['fail', 'a late answer', answers(200), WATCHED],
  [
    'pass',
    'an answer that was not yet due at the end',
    answers(400),
    `Given a panel watches\nAnd I wait 200 ms\nAnd I set "K1.drive" to true\nThen "K1.current" becomes above 1 A within 100 ms\nAnd I wait 100 ms`,
  ],
  [
    'fail',
    'a message that must never come',
    { when: ['drive', true], messages: ['events', [{ never: { what: 'contact' } }]] },
    WATCHED,
  ],
  [
    'pass',
    'the same while it does not apply',
    { when: ['drive', false], messages: ['events', [{ never: { what: 'contact' } }]] },
    WATCHED,
  ],
])('%s for %s, and it verifies', async ([verdict, , invariant, text, defect]) => {
  const { findings, out } = await run(bench(invariant, text, defect));
  const expected = {
    pass: /^pass$/,
    fail: /^fail: K1 broke the invariant "R"/,
    inconclusive: /not watched throughout/,
  };
  expect(findings).toEqual([expect.stringMatching(expected[verdict])]);
  expect((await safeside(out, 'verify', '.')).stdout).toMatch(/\nVerified.\n$/);
});

test.for([
  [{ then: [['upp', true]] }, 'Did you mean "K1.up"?'],
  [{ messages: ['K1.events', [{ never: {} }]] }, 'without its device'],
  [{ messages: ['events', [{ count: {}, limits: [1, null] }]] }, 'only "never", "spacing" and "each"'],
  [{ messages: ['events', [{ each: {}, partner: {}, same: {} }]] }, 'needs a "timing"'],
])('a mistake in %j is refused at its step', async ([invariant, cause]) => {
  const { code, stderr } = await safeside(bench(invariant, WATCHED), 'check');
  expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
  expect(stderr).toContain('test.feature:3');
});

test('a scenario that the site has no room for is not run, and drives nothing', async () => {
  const { findings, out, code } = await run(bench(UP, `${PICKS_UP}\nAnd it needs a tunnel`));
  expect([code, findings]).toEqual([3, ['not-run: The line has no tunnel.']]);
  expect(journalOf(out).filter(({ type }) => type === 'stimulus')).toEqual([]);
});

test('the evidence names the invariants that a missing wire leaves unjudged', async () => {
  const folder = folderWith({
    'safeside.yaml':
      'version: 1\ndevices:\n  T: { kind: track-circuit, emulated: true, signals: { relay: none } }',
    'features/test.feature': 'Feature: F\nScenario: S\nThen "T.clear" stays false for 500 ms',
  });
  const { out } = await run(folder);
  expect(readFileSync(join(out, 'test-report.html'), 'utf8')).toMatch(
    /no wire or no period for T.relay, so these invariants were not judged in full: .{1,6}The relay is down/,
  );
});

test.for([
  [/^pass$/, 'Given a panel watches\nAnd I set "K1.drive" to true\nThen'],
  [/^fail: K1 broke/, 'Given a panel watches\nAnd I set "K1.drive" to true\nThen', 'bounces'],
  [/^inconclusive: K1 has no invariant/, 'Then'],
])('a scenario that leaves a device to its invariants gives %s', async ([finding, before, defect]) => {
  const { findings } = await run(bench(UP, `${before} "K1" keeps its invariants for 2 s`, defect));
  expect(findings).toEqual([expect.stringMatching(finding)]);
});
