/** @type {import('jest').Config} */
module.exports = {
  testMatch: ['<rootDir>/__tests__/**/*.test.ts'],
  transform: { '\\.ts$': ['ts-jest', { diagnostics: false }] },
  globalSetup: '<rootDir>/__tests__/support/build.js',
  globalTeardown: '<rootDir>/__tests__/support/clean.js',
  setupFiles: ['<rootDir>/__tests__/support/setup.js'],
  collectCoverageFrom: ['src/**/*.ts'],
  // Most of the time is spent waiting for child processes, so one worker a core pays off.
  maxWorkers: '100%',
  testTimeout: 60_000,
};
