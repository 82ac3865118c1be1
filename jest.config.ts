import type { Config } from 'jest';

const config: Config = {
  roots: ['<rootDir>/spec'],
  testMatch: ['**/*.spec.ts'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: 'tsconfig.json' }] },
  // Specs, and the presenters that they write, name the package as users do and get its source.
  moduleNameMapper: { '^express-curly$': '<rootDir>/lib', '^express-curly/(.*)$': '<rootDir>/lib/$1' },
  collectCoverageFrom: ['lib/**/*.ts'],
  coverageProvider: 'v8',
  // Some specs start servers, browsers and compilers. None measures time.
  testTimeout: 120_000,
};

export default config;
