const shared = {
  transform: { '\\.(ts|mjs|ggv|ggvi|ugv|rules)$': '<rootDir>/tests/support/transform.mjs' },
  modulePathIgnorePatterns: ['<rootDir>/dist'],
};
// These need Chromium, TeX or the registry, or take long, so each has a script of its own.
const apart = ['limits', 'long', 'page', 'latex', 'package'];
// A slow test may also stay beside its subject, under this ending.
const long = '\\.long\\.test\\.ts$';

export default {
  testTimeout: 170_000,
  maxWorkers: 2,
  projects: [
    {
      ...shared,
      displayName: 'unit',
      testMatch: ['<rootDir>/tests/**/*.test.ts'],
      testPathIgnorePatterns: [...apart.map((name) => `<rootDir>/tests/${name}/`), long],
    },
    ...apart.map((name) => ({
      ...shared,
      displayName: name,
      testMatch: [
        `<rootDir>/tests/${name}/*.test.ts`,
        ...(name === 'long' ? ['<rootDir>/tests/**/*.long.test.ts'] : []),
      ],
      testPathIgnorePatterns: name === 'long' ? [] : [long],
    })),
  ],
};
