/** The logarithms of the probabilities below and above a point. Each keeps the digits that the other rounds away. */
export interface LogTails {
  readonly lower: number;
  readonly upper: number;
}

/** `log(eᵃ + eᵇ)`, without overflow. */
export function logAddExp(a: number, b: number): number {
  const larger = Math.max(a, b);
  return Math.abs(larger) === Infinity ? larger : larger + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/** `log(1 - eˣ)` for `x ≤ 0`, accurate at both ends. */
export function logOneMinusExp(x: number): number {
  return x > -Math.LN2 ? Math.log(-Math.expm1(x)) : Math.log1p(-Math.exp(x));
}

/** `log(eᵃ - eᵇ)`, and the logarithm of zero where `b` is no smaller than `a`. */
export function logSubtractExp(a: number, b: number): number {
  return a > b ? a + logOneMinusExp(b - a) : -Infinity;
}

/** Both tails from the lower one. */
export function fromLowerTail(lower: number): LogTails {
  return { lower, upper: logOneMinusExp(lower) };
}

/** The tails of the mirror image. */
export function swapTails({ lower, upper }: LogTails): LogTails {
  return { lower: upper, upper: lower };
}
