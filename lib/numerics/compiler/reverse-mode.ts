// Reverse-mode differentiation: Griewank and Walther (2008), Evaluating Derivatives, chapter 3.
import { addTo, formula, Formula, read, type Assignment, type Step } from "./formula.js";

/** Each formula that the results rest on, after its own operands. */
function inOrder(results: readonly Formula[]): Formula[] {
  const found = new Set<Formula>();
  const visit = (node: Formula): void => {
    if (found.has(node)) return;
    node.operands.forEach(visit);
    found.add(node);
  };
  results.forEach(visit);
  return [...found];
}

/** How the reverse step finds the value of a formula: by reading it if the step stored it, or else by working it out again. */
function valuesAfter(step: Step): (node: Formula) => Formula {
  const values = new Map<Formula, Formula>();
  for (const { cell, value, adds } of step) if (!adds) values.set(value, read(cell.field, cell.index, "note"));
  const valueOf = (node: Formula): Formula => {
    if (node.operands.length === 0) return node;
    const found = values.get(node) ?? new Formula(node.operation, node.operands.map(valueOf));
    values.set(node, found);
    return found;
  };
  return valueOf;
}

/** The chain rule for one operation: what each operand gains of the `slope`. The second may also lose some. */
function shares(
  node: Formula,
  slope: Formula,
  valueOf: (node: Formula) => Formula,
): { gains: readonly (Formula | undefined)[]; loses?: Formula } {
  const operand = (k: number): Formula => valueOf(node.operands[k]);
  switch (node.operation) {
    case "+":
      return { gains: [slope, slope] };
    case "-":
      return { gains: [slope], loses: slope };
    case "*":
      return { gains: [slope.times(operand(1)), slope.times(operand(0))] };
    case "/": {
      const share = slope.over(operand(1));
      return { gains: [share], loses: share.times(valueOf(node)) };
    }
    case "sqrt":
      return { gains: [slope.times(0.5).over(valueOf(node))] };
    case "exp":
      return { gains: [slope.times(valueOf(node))] };
    case "log":
      return { gains: [slope.over(operand(0))] };
    case "select":
      return { gains: [undefined, operand(0).select(slope, 0), operand(0).select(0, slope)] };
    default:
      return { gains: [] };
  }
}

/**
 * The step that takes the derivatives by what `step` wrote, and adds their shares to those by what it read. Run over a
 * recursion's steps from last to first, it gives the derivative of one result by every input.
 */
export function reverseStep(step: Step): Step {
  const slopes = new Map<Formula, Formula>();
  const [valueOf, zero] = [valuesAfter(step), formula(0)];
  const slopeOf = (node: Formula): Formula => slopes.get(node) ?? zero;
  const results = step.filter(({ cell }) => cell.kind === "variable");
  for (const { cell, value } of results)
    slopes.set(value, slopeOf(value).plus(read(cell.field, cell.index, "derivative")));
  const reversed: Assignment[] = [];
  for (const node of inOrder(results.map(({ value }) => value)).reverse()) {
    const [slope, { cell, operands }] = [slopes.get(node), node];
    if (!slope) continue;
    if (cell?.kind === "variable") reversed.push(addTo(cell.field, cell.index, slope, "derivative"));
    const { gains, loses } = shares(node, slope, valueOf);
    gains.forEach((gain, k) => gain && slopes.set(operands[k], slopeOf(operands[k]).plus(gain)));
    if (loses) slopes.set(operands[1], slopeOf(operands[1]).minus(loses));
  }
  return reversed;
}
