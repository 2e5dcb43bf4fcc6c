// Compiles a step to WebAssembly, which runs at full speed from its first call, and on two numbers at once. The binary
// format is chapter 5 of the WebAssembly 2.0 specification. Only sizes and the library's own constants enter the code.
import { exponential, logarithm } from "./elementary.js";
import type { Cell, Formula, Operation, Step } from "./formula.js";

/** The bytes of a variable: a double for each of two lanes. */
export const PAIR: number = 16;

/**
 * Carries out a step for each of `count` records, at least one, which lie `stride` bytes apart. A record is a 32-bit
 * address for each field. The derivative by a variable lies `shadow` bytes after it.
 */
export type CompiledStep = (record: number, count: number, stride: number, shadow: number) => void;

const [RECORD, COUNT, STRIDE, SHADOW, ARGUMENTS] = [0, 1, 2, 3, 4];
const [LOOP, END, BRANCH_IF, GET, SET, TEE] = [0x03, 0x0b, 0x0d, 0x20, 0x21, 0x22];
const [LOAD_INTEGER, INTEGER, ADD_INTEGERS, SUBTRACT_INTEGERS] = [0x28, 0x41, 0x6a, 0x6b];
const [I32, V128, NO_RESULT, FUNCTION_TYPE] = [0x7f, 0x7b, 0x40, 0x60];

/** A whole number in LEB128. */
function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >>> 7)];
}

const vector = (opcode: number): number[] => [0xfd, ...unsigned(opcode)];
const [LOAD, LOAD_TWICE, STORE, GREATER, OR, SELECT_BITS] = [0x00, 0x0a, 0x0b, 0x4a, 0x50, 0x52].map(vector);

const bits = new DataView(new ArrayBuffer(PAIR));

function constant(value: number): number[] {
  for (const at of [0, 8]) bits.setFloat64(at, value, true);
  return [...vector(0x0c), ...new Uint8Array(bits.buffer)];
}

const INSTRUCTIONS: Partial<Record<Operation, number[]>> = {
  "+": vector(0xf0),
  "-": vector(0xf1),
  "*": vector(0xf2),
  "/": vector(0xf3),
  sqrt: vector(0xef),
  select: [...constant(0), ...GREATER, ...SELECT_BITS],
  shiftUp: [INTEGER, 52, ...vector(0xcb)],
  // The bits that come down are read as a whole number that was added to 2^52.
  shiftDown: [INTEGER, 52, ...vector(0xcd), ...constant(2 ** 52), ...OR],
};

/** How a formula is computed, and the local variable that keeps it if it is used again. */
interface Plan {
  readonly operands: readonly Formula[];
  uses: number;
  local?: number;
}

function plansFor(step: Step): Map<Formula, Plan> {
  const plans = new Map<Formula, Plan>();
  const visit = (node: Formula): void => {
    const known = plans.get(node);
    if (known) return void known.uses++;
    const { operation, operands: given } = node;
    const series = operation === "exp" ? exponential : operation === "log" ? logarithm : undefined;
    const operands = series ? [series(given[0])] : operation === "select" ? [given[1], given[2], given[0]] : given;
    plans.set(node, { operands, uses: 1 });
    operands.forEach(visit);
  };
  for (const { value, becomes } of step) for (let uses = becomes ? 2 : 1; uses > 0; uses--) visit(value);
  return plans;
}

/** The body of the function. Its first locals hold each field's address, and that of its derivatives. */
function functionBody(step: Step, fields: readonly string[]): number[] {
  const plans = plansFor(step);
  const code: number[] = [];
  const put = (bytes: readonly number[]): void => {
    for (let k = 0; k < bytes.length; k++) code.push(bytes[k]);
  };
  const firstVector = ARGUMENTS + 2 * fields.length;
  let vectors = 0;
  const carried = new Map(
    step.flatMap(({ becomes }) => (becomes ? [[becomes, firstVector + vectors++] as const] : [])),
  );
  const address = ({ field, kind }: Cell): void =>
    void code.push(GET, ARGUMENTS + 2 * fields.indexOf(field) + Number(kind === "derivative"));
  const access = (instruction: readonly number[], { index, kind }: Cell): void => {
    put(instruction);
    code.push(3); // Aligned to 2^3 bytes.
    put(unsigned(kind === "datum" ? 8 * index : PAIR * index));
  };
  const load = (cell: Cell): void => {
    address(cell);
    access(cell.kind === "datum" ? LOAD_TWICE : LOAD, cell);
  };
  const push = (node: Formula): void => {
    const local = carried.get(node) ?? plans.get(node)?.local;
    if (local !== undefined) return put([GET, ...unsigned(local)]);
    // There are few registers, and reading again is cheaper than keeping a copy.
    if (node.cell) return load(node.cell);
    if (node.operation === "constant") return put(constant(node.constant));
    const plan = plans.get(node) as Plan;
    plan.operands.forEach(push);
    put(INSTRUCTIONS[node.operation] ?? []);
    if (plan.uses === 1) return;
    code.push(TEE);
    put(unsigned((plan.local = firstVector + vectors++)));
  };

  const findFields = (): void =>
    fields.forEach((_, k) => {
      const local = ARGUMENTS + 2 * k;
      code.push(GET, RECORD, LOAD_INTEGER, 2, 4 * k, TEE, local, GET, SHADOW, ADD_INTEGERS, SET, local + 1);
    });
  if (carried.size > 0) findFields();
  for (const [{ cell }, local] of carried) {
    load(cell as Cell);
    put([SET, ...unsigned(local)]);
  }
  code.push(LOOP, NO_RESULT);
  findFields();
  for (const { cell, value, adds } of step) {
    address(cell);
    push(value);
    if (adds) {
      load(cell);
      put(vector(0xf0));
    }
    access(STORE, cell);
  }
  for (const { value, becomes } of step) if (becomes) push(value);
  for (const local of [...carried.values()].reverse()) put([SET, ...unsigned(local)]);
  code.push(GET, RECORD, GET, STRIDE, ADD_INTEGERS, SET, RECORD);
  code.push(GET, COUNT, INTEGER, 1, SUBTRACT_INTEGERS, TEE, COUNT, BRANCH_IF, 0, END, END);
  return [2, 2 * fields.length, I32, ...unsigned(vectors), V128].concat(code);
}

const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const name = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));
/** A section of the module with one entry. */
const section = (id: number, entry: number[]): number[] => [id].concat(sized([1].concat(entry)));

/** `fields` are those of a record, in order. */
export function compileStep(step: Step, fields: readonly string[]): WebAssembly.Module {
  const bytes = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
    section(1, [FUNCTION_TYPE, ARGUMENTS, I32, I32, I32, I32, 0]),
    section(2, [...name("heap"), ...name("memory"), 2, 0, 0]), // Imports a memory of any size.
    section(3, [0]),
    section(7, [...name("step"), 0, 0]), // Exports the function.
    section(10, sized(functionBody(step, fields))),
  );
  return new WebAssembly.Module(Uint8Array.from(bytes));
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): CompiledStep {
  return new WebAssembly.Instance(module, { heap: { memory } }).exports.step as CompiledStep;
}
