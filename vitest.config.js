import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    // The limits only catch a hang: no test measures speed.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    // Sharing modules between files keeps compiled kernels warm, and the suite several times shorter.
    isolate: false,
    // Imports CommonJS packages as Node does.
    deps: { interopDefault: false },
    maxWorkers: "100%",
  },
});
