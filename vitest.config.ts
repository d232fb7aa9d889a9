import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'deployment' ? 'test/deployment/*.test.ts' : 'test/**/*.test.ts'],
    exclude: mode === 'deployment' ? [] : ['test/deployment/**'],
    globalSetup: 'test/support/servers.ts',
    // Each test has a database and a sandbox of its own, so files can share their imports.
    isolate: false,
    maxWorkers: 3,
    maxConcurrency: 4,
    reporters: 'dot',
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
    provide: { isSoak: mode === 'soak' },
  },
}));
