import { readdirSync, readFileSync } from 'node:fs';
import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// Imports run down this list only.
const LAYERS = [
  'cli',
  'runner',
  'steps',
  'reports',
  'hardware-profiles',
  'adapters',
  'rig/device',
  'rig/line',
  'rig/protocols',
  'rig/core',
];
const zones = [
  ...LAYERS.map((layer, index) => ({
    target: layer,
    from: ['index.ts', 'line.ts', 'protocols.ts', 'systems', ...LAYERS.slice(0, index)],
  })),
  { target: 'reports', from: LAYERS.slice(LAYERS.indexOf('reports') + 1, -1) },
  { target: 'adapters', from: ['rig/device', 'rig/line'] },
];

/** A system imports only Node, the package's entry points, itself, and the siblings that its `uses` names. */
function importsOfSystem(name) {
  const uses = /uses: \[(.*?)\]/s.exec(readFileSync(`systems/${name}/system.ts`, 'utf8'))?.[1] ?? '';
  const own = [name, ...(uses.match(/[\w-]+/g) ?? [])];
  const others = readdirSync('systems').filter((one) => !own.includes(one));
  const from = [...LAYERS, ...others.map((one) => `systems/${one}`)];
  return {
    target: `systems/${name}`,
    from,
    message: 'Import it from "safeside", or declare the sibling in "uses".',
  };
}
zones.push(...readdirSync('systems').map(importsOfSystem));
const UNTYPED = ['**/*.test.ts', 'tests/**', 'scripts/**', 'cli/scaffold/**', 'docs/**', '*.config.ts'];

export default defineConfig(
  { ignores: ['dist', 'reports/runs', 'tests/fixtures'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.test.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            ':not(AwaitExpression) > CallExpression[callee.object.name="fc"][callee.property.name="assert"]',
          message: 'Await it, or the test ends before the property has been tried.',
        },
      ],
    },
  },
  {
    files: ['**/*.ts'],
    ignores: UNTYPED,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      // The rule's own `ignoreExternal` searches the disk at every step of every path.
      'import-x/ignore': ['/node_modules/'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'import-x/no-cycle': 'error',
      'import-x/no-restricted-paths': ['error', { zones }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['systems/**/*.ts'],
    ignores: ['**/*.test.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: String.raw`^(?!node:|\.|safeside(/line|/protocols)?$)|\.\./(index|line|protocols)\.js$`,
              message: 'A system imports only what the package exports.',
            },
          ],
        },
      ],
    },
  },
  {
    // Time and chance come from the clock and the seed, or a run could not be replayed.
    files: ['rig/**/*.ts', 'steps/**/*.ts', 'systems/**/*.ts'],
    ignores: ['**/*.test.ts', 'rig/core/time/*-clock.ts'],
    rules: {
      'no-restricted-globals': ['error', 'setTimeout', 'setInterval', 'setImmediate', 'performance', 'Date'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
);
