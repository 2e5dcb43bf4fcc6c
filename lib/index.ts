import { provideThreads } from "./estimation/tasks.js";
import { workerThreads } from "./parallel/pool.js";

provideThreads(workerThreads);

export * from "./browser.js";
export * from "./files/index.js";
export * from "./saved/index.js";
