// Starts the tslab kernel on the connection file given as its argument, with a few repairs.
import Module, { createRequire } from "node:module";
import { packagePath } from "../package-path.js";

const ours = createRequire(import.meta.url);
const tslabs = createRequire(ours.resolve("tslab"));

/** As tslab opens it, the output socket falls silent after about 512 messages. */
function keepOutputFlowing(): void {
  const { prototype } = (tslabs("zeromq") as typeof import("zeromq")).Publisher;
  const { bind } = prototype;
  Object.defineProperty(prototype, "bind", {
    value(this: typeof prototype, address: string): Promise<void> {
      return bind.call(Object.assign(this, { sendTimeout: 0, sendHighWaterMark: 0 }), address);
    },
  });
}

/** Makes "termlab" mean this copy, for the compiler and at run time, wherever the notebook is. */
function provideTermlab(): void {
  const { sys } = tslabs("@tslab/typescript-for-tslab") as {
    sys: Record<string, (path: string, ...rest: unknown[]) => unknown>;
  };
  const slashes = (path: string): string => path.replaceAll("\\", "/").replace(/\/$/, "");
  const [pretended, real] = [`${slashes(process.cwd())}/node_modules/termlab/`, `${slashes(packagePath())}/`];
  for (const method of ["fileExists", "directoryExists", "readFile", "realpath"]) {
    const original = sys[method];
    sys[method] = (path, ...rest) =>
      original(`${path}/`.startsWith(pretended) ? real + path.slice(pretended.length) : path, ...rest);
  }
  const loader = Module as unknown as { _resolveFilename(request: string, ...rest: unknown[]): string };
  const resolve = loader._resolveFilename.bind(loader);
  const inside = Object.assign(new Module(packagePath("package.json")), { filename: packagePath("package.json") });
  loader._resolveFilename = (request, parent, ...rest) =>
    resolve(request, /^termlab(\/|$)/.test(request) ? inside : parent, ...rest);
}

/** tslab loses a variable of an earlier cell when it is written as a shorthand property, as in `{ data }`. */
function rememberShorthands(): void {
  type Handler = { handleExecuteImpl(...words: unknown[]): Promise<unknown> };
  const { prototype } = (ours("tslab/dist/jupyter.js") as { JupyterHandlerImpl: { prototype: Handler } })
    .JupyterHandlerImpl;
  const { handleExecuteImpl } = prototype;
  prototype.handleExecuteImpl = function (...words) {
    const { exports } = (globalThis as unknown as { __tslab__: { exports: Record<string, unknown> } }).__tslab__;
    for (const name of Object.keys(exports)) {
      if (!(name in globalThis))
        Object.defineProperty(globalThis, name, { get: () => exports[name], configurable: true });
    }
    return handleExecuteImpl.apply(this, words);
  };
}

keepOutputFlowing();
provideTermlab();
rememberShorthands();
// The runner keeps a channel open, so that the kernel ends with it even when it is killed outright.
process.on("disconnect", () => process.exit());
const { startKernel } = ours("tslab/dist/main.js") as { startKernel(options: object): void };
startKernel({ configPath: process.argv[2], enableFindLocal: false });
