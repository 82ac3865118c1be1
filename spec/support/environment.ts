/** Runs work with another `NODE_ENV`. An engine reads that when it is made. */
export function inEnvironment(name, work) {
  const before = process.env.NODE_ENV;
  process.env.NODE_ENV = name;
  try {
    return work();
  } finally {
    process.env.NODE_ENV = before;
  }
}

/** The specs of this file try the code that production runs, which watches for no warning. */
export function asInProduction() {
  const before = process.env.NODE_ENV;
  beforeAll(() => void (process.env.NODE_ENV = 'production'));
  afterAll(() => void (process.env.NODE_ENV = before));
}
