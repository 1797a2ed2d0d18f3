import { defineConfig } from 'vitest/config';

const REAL_TIME = ['tests/**/*.real.test.ts'];

export default defineConfig({
  test: {
    testTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'quick',
          include: ['**/*.test.ts'],
          exclude: ['node_modules', 'dist', ...REAL_TIME],
          maxWorkers: 2,
          setupFiles: 'tests/support/seed.ts',
        },
      },
      // These keep real time, so they run one at a time.
      {
        extends: true,
        test: { name: 'real-time', include: REAL_TIME, fileParallelism: false, sequence: { groupOrder: 1 } },
      },
    ],
  },
});
