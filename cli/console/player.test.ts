import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith, journalOf, until } from '../../tests/support/bench.js';
import { writeLongJournal } from '../../tests/support/long-journal.js';
import { spansBeyond } from './line-views.js';
import { Player } from './player.js';
import { addToScene, emptyScene } from './scene.js';
import { Timeline } from './timeline.js';

test('a seek shows what reading from the start would, though the journal came in pieces', async () => {
  const [source, folder] = [folderWith(), folderWith()];
  writeLongJournal(source, 45_000);
  const [bytes, events] = [readFileSync(join(source, 'journal.jsonl')), journalOf(source)];
  const timeline = new Timeline(folder);
  for (let start = 0; start < bytes.length; start += 999_983) {
    appendFileSync(join(folder, 'journal.jsonl'), bytes.subarray(start, start + 999_983));
    timeline.read();
  }
  await until(() => (timeline.read(), timeline.results.complete), 'the end');
  expect([timeline.damage, timeline.head.bookmark]).toEqual([
    undefined,
    { offset: bytes.length, line: events.length },
  ]);

  const player = new Player(timeline, false);
  await fc.assert(
    fc.property(fc.integer({ min: 1, max: 99 }), (percent) => {
      const timeMs = (percent * timeline.lengthMs) / 100;
      const expected = emptyScene();
      for (const event of events.slice(
        0,
        events.findIndex(({ t }) => t > timeMs),
      ))
        addToScene(expected, event);
      player.seek(timeMs);
      let shown;
      do shown = player.advance();
      while (shown.timeMs < timeMs);
      const plain = ({ traces, links, trains }) => JSON.stringify([[...traces], [...links], [...trains]]);
      expect(plain(shown.scene) === plain(expected)).toBe(true);
    }),
    { numRuns: 4 },
  );
});

test('a thinned trace keeps a spike of one sample', () => {
  const scene = emptyScene();
  for (let t = 0; t < 1000; t++)
    addToScene(scene, { t, type: 'look', source: 'a', fromMs: t, values: { level: t === 437 ? 99 : t % 7 } });
  const { points } = scene.traces.get('level');
  expect(points).toContainEqual([437, 99]);
  expect(points.length).toBeLessThan(60);
});

test('an authority is used up from its near end, on tracks of either sense', () => {
  const spans = [
    [0, 100, 200],
    [1, 500, 300],
  ];
  expect([0, 30, 150, 300].map((runM) => spansBeyond(spans, runM))).toEqual([
    spans,
    [[0, 130, 200], spans[1]],
    [[1, 450, 300]],
    [],
  ]);
});
