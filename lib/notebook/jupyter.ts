import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { writeAtomically } from "../files/write.js";
import { writeAssets } from "../report/assets.js";
import { KERNEL_NAME } from "./jupyter-html.js";
import { kernelArguments } from "./kernel-process.js";
import { kernelEnvironment } from "./run.js";

const NO_JUPYTER = `Jupyter was not found. Install it in one of these ways, then try again:
  pipx install --include-deps jupyterlab
  sudo apt install jupyter-notebook    (Debian, Ubuntu)
  brew install jupyterlab              (macOS)
The reports need no Jupyter: "termlab run" writes them.`;

/** What Jupyter answers, or undefined if it fails or is absent. */
function askJupyter(...words: string[]): string | undefined {
  const { status, stdout } = spawnSync("jupyter", words, { encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/** Registers the kernel for this user, with the scripts that its figures load, and returns its folder. */
export async function registerKernel(): Promise<string> {
  const dataFolder = askJupyter("--data-dir");
  if (!dataFolder) throw new InputError(NO_JUPYTER);
  const folder = join(dataFolder, "kernels", KERNEL_NAME);
  const argv = [process.execPath, ...kernelArguments("{connection_file}")];
  await writeAtomically(
    join(folder, "kernel.json"),
    JSON.stringify({ argv, display_name: "TypeScript (termlab)", language: "typescript" }, null, 2),
  );
  await writeAssets(folder);
  return folder;
}

/** Runs JupyterLab, or else the classic notebook, on a folder until it is closed. Returns its exit code. */
export async function openJupyter(folder: string, words: readonly string[]): Promise<number> {
  const app = ["lab", "notebook"].find((name) => askJupyter(name, "--version"));
  if (!app) throw new InputError(NO_JUPYTER);
  const child = spawn("jupyter", [app, folder, ...words], {
    stdio: "inherit",
    env: { ...process.env, ...kernelEnvironment() },
  });
  // Ctrl-C reaches Jupyter from the terminal, and Jupyter asks before it stops.
  process.on("SIGINT", () => undefined);
  process.on("SIGTERM", () => child.kill("SIGTERM"));
  const [code] = (await once(child, "exit")) as [number | null];
  return code ?? 1;
}
