const shared = {
  transform: { '\\.(ts|mjs|ggv|ggvi|ugv|rules)$': '<rootDir>/tests/support/transform.mjs' },
  modulePathIgnorePatterns: ['<rootDir>/dist'],
};
// These need Chromium, TeX or the registry, or take long, so each has a script of its own.
const apart = ['limits', 'long', 'page', 'latex', 'package'];

export default {
  testTimeout: 170_000,
  maxWorkers: 2,
  projects: [
    {
      ...shared,
      displayName: 'unit',
      testMatch: ['<rootDir>/tests/**/*.test.ts'],
      testPathIgnorePatterns: apart.map((name) => `<rootDir>/tests/${name}/`),
    },
    ...apart.map((name) => ({
      ...shared,
      displayName: name,
      testMatch: [`<rootDir>/tests/${name}/*.test.ts`],
    })),
  ],
};
