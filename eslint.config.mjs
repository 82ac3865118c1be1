import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noImportCircle } from './.ci/no-import-circle.mjs';

/** A folder of lib/ may import only from those before it. docs/architecture.md says what each is for. */
const FLOORS = [
  'errors',
  'values',
  'html',
  'syntax',
  'presenter',
  'cache',
  'runtime',
  'compiler',
  'data',
  'loading',
  'engine',
];
const ADAPTERS = ['express', 'cli', 'testing'];
/** The same order holds inside runtime/, whose own files come first. */
const FEATURES = ['caching', 'warnings', 'content', 'output', 'mustache', 'streaming', 'page'];

const after = (list, name) => list.slice(list.indexOf(name) + 1);

function forbidding(files, patterns) {
  const options = { patterns: patterns.map(([regex, message]) => ({ regex, message })) };
  return { files: [files], rules: { '@typescript-eslint/no-restricted-imports': ['error', options] } };
}

function bannedIn(folder) {
  const later = ADAPTERS.includes(folder)
    ? ADAPTERS.filter((one) => one !== folder)
    : [...after(FLOORS, folder), ...ADAPTERS];
  const entries = ADAPTERS.includes(folder) ? [] : ['index', 'create-curly', 'redis', 'markdown', 'sanitize'];
  return [
    [
      `^([.][.][/])+(${[...later, ...entries].join('|')})([/]|$)`,
      `lib/${folder} may import only from the folders before it in docs/architecture.md.`,
    ],
    ...(after(FLOORS, folder).includes('loading') && FLOORS.includes(folder)
      ? [['^(node:)?fs([/]|$)|^glob$', 'Only loading/ and what comes after it touch the file system.']]
      : []),
  ];
}

const floorRules = [
  ...[...FLOORS, ...ADAPTERS].map((folder) => forbidding(`lib/${folder}/**`, bannedIn(folder))),
  forbidding('lib/runtime/*.ts', [
    ...bannedIn('runtime'),
    [`^[.][/](${FEATURES.join('|')})[/]`, 'The core of the runtime imports no feature.'],
  ]),
  ...FEATURES.slice(0, -1).map((feature) =>
    forbidding(`lib/runtime/${feature}/**`, [
      ...bannedIn('runtime'),
      [`^[.][.][/](${after(FEATURES, feature).join('|')})[/]`, 'A feature may import only from those before it.'],
    ]),
  ),
  forbidding('{presenters,model}/**', [
    ['^([.][.][/])+app[/]', 'app/ imports presenters/ and model/, and not the other way round.'],
  ]),
];

export default defineConfig(
  { ignores: ['**/dist', 'build', 'coverage', 'bench/build', 'spec/compiler/emit/samples'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      // What only one feature needs is loaded when that feature is first used.
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      // Escapers exist to match control characters.
      'no-control-regex': 'off',
      eqeqeq: 'error',
    },
  },
  {
    files: ['{lib,app,model,presenters,bench}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['spec/**'],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  floorRules,
  {
    files: ['{lib,app,model,presenters}/**/*.ts'],
    plugins: { local: { rules: { noImportCircle } } },
    rules: { 'local/noImportCircle': 'error' },
  },
);
