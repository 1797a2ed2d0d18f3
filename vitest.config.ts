import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const REAL_TIME = ['tests/**/*.real.test.ts'];

/** Their devices are held to periods, which a busy machine would make them miss. */
const ALONE = ['tests/command/loopback.real.test.ts', 'tests/interop/nescs.real.test.ts'];

/** Whole suites, installations and the like. */
const SLOW = ['tests/**/*.slow.test.ts'];

/** From the shortest: a unit's tests, those that start programs, and those that run whole suites. */
const lengthOf = ({ moduleId }: TestSpecification): number =>
  Number(moduleId.includes('/tests/')) +
  Number(/(suites|qualify|install|explore|good-devices)\.slow/.test(moduleId));

/** Left to the end, a long file would run alone. */
class LongFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return (await super.sort(files)).toSorted((a, b) => lengthOf(b) - lengthOf(a));
  }
}

export default defineConfig({
  // The systems import the package by its name, and must get the source that the tests have.
  resolve: { tsconfigPaths: true },
  test: {
    testTimeout: 300_000,
    // A test's folder may hold a whole installation, and is removed at the lowest priority.
    hookTimeout: 300_000,
    sequence: { sequencer: LongFirst },
    projects: [
      {
        extends: true,
        test: {
          name: 'quick',
          include: ['**/*.test.ts'],
          exclude: ['**/node_modules', 'dist', ...REAL_TIME, ...SLOW],
          maxWorkers: 2,
          setupFiles: 'tests/support/seed.ts',
        },
      },
      {
        extends: true,
        test: { name: 'slow', include: SLOW, maxWorkers: 2, setupFiles: 'tests/support/seed.ts' },
      },
      // These keep real time, so they run one at a time.
      {
        extends: true,
        test: {
          name: 'real-time',
          include: REAL_TIME,
          exclude: ALONE,
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
      {
        extends: true,
        test: { name: 'alone', include: ALONE, fileParallelism: false, sequence: { groupOrder: 2 } },
      },
    ],
  },
});
