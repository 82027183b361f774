const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

// A folder imports only from those before it, and none imports an entry point.
const folders = [
  'validation',
  'ansi',
  'process',
  'values',
  'input',
  'record',
  'formats',
  'interop',
  'transports',
  'pipeline',
  'route',
  'front',
  'lifecycle',
  'setup',
  'logger',
  'winston',
  'integrations',
  'config',
  'api',
  'cli',
];
const entryPoints = ['index', 'testing', 'register', 'http', 'nest'];
/** These two integrations need no logger class, and the classes call them. */
const SHARED = '/(pino|opentelemetry)$';

const importDirection = folders.map((folder, index) => ({
  files: [`src/${folder}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${[...folders.slice(index + 1), ...entryPoints].join('|')})(?!${SHARED})(/|$)`,
            message: `${folder}/ may import only from: ${folders.slice(0, index).join(', ')}.`,
          },
        ],
      },
    ],
  },
}));

module.exports = defineConfig(
  { ignores: ['dist/', 'coverage/', '__tests__/fixtures/'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    // Matching control characters is this library's trade.
    rules: { 'no-control-regex': 'off', eqeqeq: ['error', 'always', { null: 'ignore' }] },
  },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommended],
    rules: {
      // require() is how heavy dependencies are loaded on first use.
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  importDirection,
  { files: ['__tests__/**'], languageOptions: { globals: globals.jest } },
);
