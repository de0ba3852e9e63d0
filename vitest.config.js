import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Tests run the built package, as users do: a worker thread cannot load TypeScript.
    server: { deps: { external: [/[\\/]dist[\\/]/] } },
    // Vitest would leave a core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
