import { expect, test } from 'vitest';
import { ROOT, start } from './support/bench.js';

test('the schema and the generated docs match the source', async () => {
  expect(
    await start(process.execPath, ['--import', 'tsx', 'scripts/generate.ts', '--check'], { cwd: ROOT }).done,
  ).toMatchObject({ code: 0, stderr: '' });
});
