/** Quick and repeatable by default. `npm run fuzz` multiplies the runs, and FUZZ_SEED picks other cases. */
export function seeded(runs) {
  return { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: runs * Number(process.env.FUZZ_FACTOR ?? 1) };
}

if (process.env.FUZZ_FACTOR) jest.setTimeout(3_600_000);
