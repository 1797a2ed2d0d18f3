// Each invariant of a processing unit fails a defective unit, in a scenario that has no check of its own.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OF_EITHER, OF_MPU } from '../../systems/tis/monitor/invariants.js';
import { folderWith, ROOT, run } from '../support/bench.js';

const FEATURE = `Feature: No check of its own
  @needs:tis-tpu
  Scenario: A slave
    Given "tis-tpu" is a slave in a train of 3 cars
    And the master commands only the unit, in every period
    When the unit gets "frames of every other type"
    And the unit gets "commands of wrong lengths"
    And the unit gets "commands that only look like copies"
    And a subsystem gives 30 new codes, 100 ms apart
    And the unit's serial board is hung
    And the inputs and the subsystems' answers keep changing for 2 s
    And the unit's serial board is working
    And the unit's input-1 board is hung
    And I wait 2 s
    And the unit's processor board is hung
    Then "tis-tpu" keeps its invariants for 2 s

  @needs:tis-tpu
  Scenario: Waiting backups
    Given "tis-tpu" is in a train of 3 cars
    When a subsystem gives 30 new codes, 100 ms apart
    Then "tis-tpu" keeps its invariants for 20 s

  @needs:tis-mpu
  Scenario: A master
    Given "tis-mpu" is master as car 4 of 4
    When I set "tis-mpu.order" to 7
    And I wait 2 s
    And car 2 dies
    And I wait 2 s
    And the other end car begins to lead as well
    And the master's shares are missing
    Then "tis-mpu" keeps its invariants for 5 s
`;

/** By invariant, a defect that breaks it. The extension has those that are not seeded. */
const DEFECTS = {
  tpu: {
    status: 'spare-byte',
    inputs: 'input-glitch',
    boards: 'no-heartbeats',
    subsystems: 'stale-after-mending',
    polls: 'skips-polls',
    order: 'obeys-beats',
    answers: 'endless-copies',
    unasked: 'answers-twice',
    frames: 'wrong-sender',
    silence: 'stale-status',
    passing: 'drops-short-frames',
    heartbeats: 'skips-polls',
    service: 'slow-port',
    backups: 'short-memory',
    count: 'short-queue',
  },
  mpu: {
    role: 'never-yields',
    beat: 'shares-on-a',
    rounds: 'two-tries',
    shares: 'short-status',
    commands: 'order-glitch',
    panel: 'keeps-orders',
  },
};

const EXTENSION = `
import { after } from 'safeside';
import { add } from '${join(ROOT, 'tests/support/extremes/add.mjs')}';
const sending = (change) => (Reference) => class extends Reference {
  transmit(frame) {
    super.transmit(frame);
    if (this.context.timers.now() > this.startedMs + 4000) super.transmit(change(frame));
  }
  startedMs = this.context.timers.now();
};
add('tis-tpu', {
  'wrong-sender': sending((frame) => ({ ...frame, from: 9 })),
  'spare-byte': (Reference) => class extends Reference {
    transmit(frame) { super.transmit({ ...frame, body: Buffer.from(frame.body).fill(1, 91) }); }
  },
  'slow-port': (Reference) => class extends Reference {
    serve(request) { after(this.timers, 125, () => super.serve(request)); }
  },
  'skips-polls': (Reference) => class extends Reference {
    parts = { ...this.parts, SerialBoard: class extends this.parts.SerialBoard { periodMs = 125; } };
  },
});`;

test('each invariant is broken by a defect', async () => {
  const names = { ...OF_EITHER, ...OF_MPU };
  const units = Object.entries(DEFECTS).flatMap(([kind, defects]) =>
    Object.entries(defects).map(([rule, defect]) => ({ rule, kind, defect })),
  );
  expect(units.map(({ rule }) => rule)).toEqual(Object.keys(names));
  const devices = units.map(
    ({ rule, kind, defect }) => `  ${rule}: { kind: tis-${kind}, emulated: true, defect: ${defect} }`,
  );
  const folder = folderWith({
    'safeside.yaml': `version: 1\nextensions: [more.mjs]\ndevices:\n${devices.join('\n')}`,
    'more.mjs': EXTENSION,
    'a.feature': FEATURE,
  });
  const { out } = await run(folder, 'a.feature');
  const broken = readFileSync(join(out, 'journal.jsonl'), 'utf8')
    .split('\n')
    .filter((line) => line.includes('"type":"problem"'))
    .flatMap((line) => JSON.parse(line).invariant ?? []);
  const isBroken = (rule) => broken.some(({ device, name }) => device === rule && name === names[rule][1]);
  expect(Object.keys(names).filter((rule) => !isBroken(rule))).toEqual([]);
});
