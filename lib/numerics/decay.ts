/** `∫₀ᵗ e^(-rate · s) ds`, accurate at a rate of zero too. */
export function decayIntegral(rate: number, t: number): number {
  return rate * t === 0 ? t : -Math.expm1(-rate * t) / rate;
}
