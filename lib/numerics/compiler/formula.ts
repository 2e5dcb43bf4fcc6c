// Arithmetic that is recorded and not carried out. One step of a recursion, written with formulas, can be
// differentiated (reverse-mode.ts) and compiled (wasm.ts).

/** A number in memory: entry `index` of the block to which the step's `field` points. */
export interface Cell {
  readonly field: string;
  readonly index: number;
  /**
   * A `variable` has a `derivative` beside it. A `datum` is the same in both lanes of a compiled step. Neither it nor a
   * `note` is differentiated.
   */
  readonly kind: "variable" | "derivative" | "datum" | "note";
}

/** `select` gives its second operand where its first is above zero, and else its third. The shifts move bits by 52. */
export type Operation =
  "constant" | "read" | "+" | "-" | "*" | "/" | "sqrt" | "exp" | "log" | "select" | "shiftUp" | "shiftDown";

export type Operand = Formula | number;

export class Formula {
  constructor(
    readonly operation: Operation,
    readonly operands: readonly Formula[],
    readonly constant: number = NaN,
    readonly cell?: Cell,
  ) {}

  plus(other: Operand): Formula {
    const b = formula(other);
    return this.constant === 0 ? b : b.constant === 0 ? this : new Formula("+", [this, b]);
  }

  minus(other: Operand): Formula {
    const b = formula(other);
    return b.constant === 0 ? this : new Formula("-", [this, b]);
  }

  times(other: Operand): Formula {
    const b = formula(other);
    if (this.constant === 0 || b.constant === 1) return this;
    return b.constant === 0 || this.constant === 1 ? b : new Formula("*", [this, b]);
  }

  over(other: Operand): Formula {
    return new Formula("/", [this, formula(other)]);
  }

  apply(operation: "sqrt" | "exp" | "log" | "shiftUp" | "shiftDown"): Formula {
    return new Formula(operation, [this]);
  }

  /** `positive` where this is above zero, and `otherwise` elsewhere. */
  select(positive: Operand, otherwise: Operand): Formula {
    if (this.constant > 0) return formula(positive);
    return new Formula("select", [this, formula(positive), formula(otherwise)]);
  }

  atLeast(floor: number): Formula {
    return this.minus(floor).select(this, floor);
  }
}

export function formula(operand: Operand): Formula {
  return typeof operand === "number" ? new Formula("constant", [], operand) : operand;
}

export function read(field: string, index: number, kind: Cell["kind"] = "variable"): Formula {
  return new Formula("read", [], NaN, { field, index, kind });
}

/** Adds in pairs, so that the processor need not wait for each partial sum in turn. */
export function sumOf(terms: readonly Formula[]): Formula {
  const half = terms.length >> 1;
  return half === 0 ? (terms[0] ?? formula(0)) : sumOf(terms.slice(0, half)).plus(sumOf(terms.slice(half)));
}

/** The inner product, over the entries of `a`. */
export function dotOf(a: readonly Formula[], b: readonly Formula[]): Formula {
  return sumOf(a.map((entry, i) => entry.times(b[i])));
}

/** Stores a result, or adds it to what its cell holds. No step may write a cell that it reads. */
export interface Assignment {
  readonly cell: Cell;
  readonly value: Formula;
  readonly adds: boolean;
  /** The read by which the next record finds this result. It is then handed on directly, which is quicker than memory. */
  readonly becomes?: Formula;
}

export type Step = readonly Assignment[];

/** Stores `values` from entry `first` on. */
export function write(field: string, first: number, values: readonly Formula[], kind: Cell["kind"] = "variable"): Step {
  return values.map((value, i) => ({ cell: { field, index: first + i, kind }, value, adds: false }));
}

export function addTo(field: string, index: number, value: Formula, kind: Cell["kind"] = "variable"): Assignment {
  return { cell: { field, index, kind }, value, adds: true };
}
