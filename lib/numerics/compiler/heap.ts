import { formula, write, type Step } from "./formula.js";
import { compileStep, type CompiledStep } from "./wasm.js";

const PAGE = 65_536;

/** The memory of a thread's compiled steps. A WebAssembly memory is slow to make, so its users take turns. */
export class Heap {
  numbers: Float64Array = new Float64Array(0);
  addresses: Int32Array = new Int32Array(0);
  private readonly memory = new WebAssembly.Memory({ initial: 0 });
  private readonly compiled = new Map<string, CompiledStep>();
  private holder = 0;
  private tickets = 0;

  /** Gives the caller a ticket for the first `bytes`, which hold anything. Null if the memory cannot grow that far. */
  claim(bytes: number): number | null {
    const missing = bytes - this.memory.buffer.byteLength;
    if (missing > 0) {
      try {
        this.memory.grow(Math.ceil(missing / PAGE));
      } catch (error) {
        if (error instanceof RangeError) return null;
        throw error;
      }
      [this.numbers, this.addresses] = [new Float64Array(this.memory.buffer), new Int32Array(this.memory.buffer)];
    }
    return (this.holder = ++this.tickets);
  }

  /** Whether nobody has claimed the memory since. */
  holds(ticket: number | null): boolean {
    return ticket === this.holder;
  }

  /** Compiles a step once for each `key`. */
  compile(key: string, fields: readonly string[], step: () => Step): CompiledStep {
    const found = this.compiled.get(key) ?? compileStep(step(), fields, this.memory);
    this.compiled.set(key, found);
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
