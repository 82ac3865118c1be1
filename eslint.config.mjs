import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** A folder of lib/ may import only from those before it. */
const LAYERS = [
  'errors',
  'html',
  'syntax',
  'presenter',
  'cache',
  'runtime',
  'compiler',
  'views',
  'express',
  'cli',
  'testing',
];
const READS_FILES = LAYERS.indexOf('views');

function layerRules(layer, index) {
  const later = [...LAYERS.slice(index + 1), 'index', 'redis', 'markdown', 'sanitize'].join('|');
  const banned = [
    [
      `^([.][.].)+(${later})([^a-z-]|$)`,
      `lib/${layer} may import only from the folders before it in docs/architecture.md.`,
    ],
  ];
  if (index < READS_FILES)
    banned.push(['^(node:)?fs([^a-z-]|$)|^glob$', 'Only views/ and the adapters touch the file system.']);
  const sources = [
    'ImportDeclaration > .source',
    'ExportNamedDeclaration > .source',
    'CallExpression[callee.name="require"] > Literal',
  ];
  const rules = banned.map(([pattern, message]) => ({
    selector: sources.map((source) => `${source}[value=/${pattern}/]`).join(', '),
    message,
  }));
  return { files: [`lib/${layer}/**`], rules: { 'no-restricted-syntax': ['error', ...rules] } };
}

export default defineConfig(
  { ignores: ['dist', 'coverage', 'bench/build'] },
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
    files: ['{lib,app,presenters,bench}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['spec/**'],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  LAYERS.map(layerRules),
);
