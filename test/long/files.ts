/** Seeded runs, real models, and tests that start many processes. They lie beside the quick tests of the same code, and `npm run test:long` runs them. */
export const LONG_TESTS = [
  'test/fuzz/*.test.ts',
  'test/*/properties.test.ts',
  'test/*/shipped-assets.test.ts',
  'test/fix/promise/*.test.ts',
  'test/advise/{budget,property}.test.ts',
  'test/render/analysis/counts.test.ts',
  'test/formats/real-models.test.ts',
  'test/render/kernel/kernels.test.ts',
  'test/render/raster/coverage.test.ts',
  'test/check/matchers.test.ts',
  'test/cli/check{,-baseline,-entries,-left-out,-models}.test.ts',
];
