import { defineConfig } from 'vitest/config';

/** These would take `npm test` past six minutes on two cores, so each mode has a script of its own. */
const APART = {
  slow: [
    'test/deployment/*.test.ts',
    'test/faults/*.test.ts',
    'test/activities/{analytics,analytics-trouble,changing,clock,empty-answers,every-request,look-out,model,network,refusals,requests}.test.ts',
    'test/report/*.test.ts',
    'test/warehouse/{deleting,readers,reading-changes}.test.ts',
    'test/library/*.test.ts',
    'test/workflows/upgrade.test.ts',
    'test/cli/{actions,auth,files,frugal,init,invitations,labels,other-languages,report,sync,unattended,verify}.test.ts',
  ],
  soak: ['test/faults/seeds.test.ts'],
  cluster: ['test/cluster/*.test.ts'],
};

export default defineConfig(({ mode }) => ({
  test: {
    include: APART[mode] ?? ['test/**/*.test.ts'],
    exclude: mode in APART ? [] : Object.values(APART).flat(),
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
