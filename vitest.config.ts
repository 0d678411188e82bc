import { defineConfig } from 'vitest/config';

/**
 * These files take turns in a process, which spares each the loading of the product. A file that leaves the clock or
 * the environment changed, opens a GPU or imports a hook from a support file must stay out.
 */
const SHARING = [
  'test/{archive,docs,forecast,formats,grafana,jobs,pcomcot,pictures,report,scenario,sea-level,service,source,tide}/*.test.ts',
  'test/ingest/{feed,inbox,topic}.test.ts',
  'test/publish/{channels,webhook}.test.ts',
];

const COMMON = { testTimeout: 120_000, hookTimeout: 120_000, env: { INAMURA_CACHE: 'off' } };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      { test: { ...COMMON, name: 'apart', include: ['test/**/*.test.ts'], exclude: SHARING } },
      { test: { ...COMMON, name: 'sharing', include: SHARING, isolate: false } },
    ],
  },
});
