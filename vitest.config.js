import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** Starts the tests that run notebooks first, since they take the longest. */
class NotebooksFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => Number(/test\/notebook\/(reports|run)/.test(moduleId));
    return (await super.sort(files)).sort((a, b) => rank(b) - rank(a));
  }
}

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
    sequence: { sequencer: NotebooksFirst },
    maxWorkers: "100%",
  },
});
