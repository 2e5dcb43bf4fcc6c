import { formula, write, type Step } from "./formula.js";
import { compileStep, instantiate, type CompiledStep } from "./wasm.js";

const PAGE = 65_536;
/** Enough for most panels. A page that is never touched costs nothing. */
const LEAST_PAGES = 512;

/** The memory of a thread's compiled steps. A WebAssembly memory is slow to make, so its users take turns. */
export class Heap {
  numbers: Float64Array = new Float64Array(0);
  addresses: Int32Array = new Int32Array(0);
  private memory = new WebAssembly.Memory({ initial: 0 });
  private readonly modules = new Map<string, WebAssembly.Module>();
  private readonly instances = new Map<string, CompiledStep>();
  private holder = 0;
  private tickets = 0;

  /** Gives the caller a ticket for the first `bytes`, which hold anything. Null if the memory cannot be that large. */
  claim(bytes: number): number | null {
    if (bytes > this.memory.buffer.byteLength) {
      try {
        // Growing would detach the old buffer, after which V8 checks every typed array of the thread for that, for good.
        this.memory = new WebAssembly.Memory({ initial: Math.max(LEAST_PAGES, Math.ceil((1.5 * bytes) / PAGE)) });
      } catch (error) {
        if (error instanceof RangeError) return null;
        throw error;
      }
      this.instances.clear();
      [this.numbers, this.addresses] = [new Float64Array(this.memory.buffer), new Int32Array(this.memory.buffer)];
    }
    return (this.holder = ++this.tickets);
  }

  /** Whether nobody has claimed the memory since. */
  holds(ticket: number | null): boolean {
    return ticket === this.holder;
  }

  /** Compiles a step once for each `key`. The result is valid until the next claim. */
  compile(key: string, fields: readonly string[], step: () => Step): CompiledStep {
    const module = this.modules.get(key) ?? compileStep(step(), fields);
    const found = this.instances.get(key) ?? instantiate(module, this.memory);
    this.modules.set(key, module);
    this.instances.set(key, found);
    return found;
  }
}

let heap: Heap | null | undefined;

/** Null where the platform has no WebAssembly with vector instructions, forbids compiling it, or refuses the memory. */
export function threadHeap(): Heap | null {
  if (heap !== undefined) return heap;
  try {
    heap = new Heap();
    heap.compile("trial", ["out"], () => write("out", 0, [formula(0)]));
  } catch {
    heap = null;
  }
  return heap;
}
