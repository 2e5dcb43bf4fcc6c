import type { Sampler } from "../../estimation/model.js";
import { byStep, type Transition } from "../../filters/state-space.js";
import { decayIntegral } from "../../numerics/decay.js";
import type { Random } from "../../numerics/random.js";
import type { TwoFactorDiffusion } from "../../pricing/stencil.js";
import { checkState, type LadqParameters } from "./coefficients.js";

/** Equations (2.3) and (2.4) of Cullinan (2018), with `x = r` and `y = u`. */
export function ladqDiffusion({
  lambda1,
  lambda2,
  rBar,
  kappa,
  theta,
  sigma,
  rho,
}: LadqParameters): TwoFactorDiffusion {
  return {
    driftX: (r) => (r - lambda1) * (r - lambda2),
    driftY: (_, u) => kappa * (theta - u),
    volatilityX: (r, u) => r * (rBar - r) * u,
    volatilityY: (_, u) => sigma * Math.sqrt(u),
    correlation: rho,
    discountRate: (r) => r,
  };
}

/** Where its drift alone carries the short rate in `dt` years: the exact solution of a Riccati equation. */
function rateFlow({ lambda1, lambda2 }: LadqParameters, dt: number): (r: number) => number {
  const [decay, span] = [Math.exp((lambda1 - lambda2) * dt), decayIntegral(lambda2 - lambda1, dt)];
  return (r) => lambda1 + ((r - lambda1) * decay) / (1 - (r - lambda1) * span);
}

/**
 * A step of `dt` years that cannot leave the state space, so that nothing is cut off: half a step along the drifts,
 * the shocks, and the other half. The shock to `r` multiplies its odds `r / (rBar - r)`. The shock to `u` is added to
 * `√u`, which takes `σ² / 4` from the drift and, by the Feller condition, leaves it positive.
 */
export function splitStep(parameters: LadqParameters, dt: number): (state: Float64Array, random: Random) => void {
  const { rBar, kappa, theta, sigma, rho } = parameters;
  const flow = rateFlow(parameters, dt / 2);
  const [level, decay] = [theta - (sigma * sigma) / (4 * kappa), Math.exp((-kappa * dt) / 2)];
  const [root, apart] = [Math.sqrt(dt), Math.sqrt(1 - rho * rho)];
  return (state, random) => {
    const share = flow(state[0]) / rBar;
    const u = level + (state[1] - level) * decay;
    const shock = random.normal();
    const spread = rBar * u * root;
    const against = (1 - share) * Math.exp(-spread * (shock + spread * (share - 0.5)));
    const rootU = Math.sqrt(u) + 0.5 * sigma * root * (rho * shock + apart * random.normal());
    state[0] = flow((rBar * share) / (share + against));
    state[1] = level + (rootU * rootU - level) * decay;
  };
}

/** Simulates by split steps of at most a trading day. */
export function ladqSampler(parameters: LadqParameters): Sampler {
  const over = byStep((dt) => {
    const parts = Math.max(1, Math.ceil(252 * dt - 1e-9));
    return { parts, step: splitStep(parameters, dt / parts) };
  });
  return (state, dt, random) => {
    checkState(parameters.rBar, { r: state[0], u: state[1] });
    const { parts, step } = over(dt);
    for (let part = 0; part < parts; part++) step(state, random);
  };
}

/**
 * The normal transition of the filter. It is Euler's to first order in `dt`, but follows the drifts exactly and lets
 * the shocks decay, which matters for weekly and monthly rows. The volatilities are taken half way through the step.
 */
export function ladqTransition(parameters: LadqParameters, dt: number): Transition {
  const { lambda1, lambda2, rBar, kappa, theta, sigma, rho } = parameters;
  const [flow, halfFlow] = [rateFlow(parameters, dt), rateFlow(parameters, dt / 2)];
  const [decay, halfDecay] = [Math.exp(-kappa * dt), Math.exp((-kappa * dt) / 2)];
  const speed = lambda2 - lambda1;
  const [spanR, spanBoth, spanU] = [2 * speed, speed + kappa, 2 * kappa].map((rate) => decayIntegral(rate, dt));
  return {
    mean(state, out) {
      out[0] = flow(state[0]);
      out[1] = theta + (state[1] - theta) * decay;
    },
    covariance(state, out) {
      const r = halfFlow(state[0]);
      const u = theta + (state[1] - theta) * halfDecay;
      const volatility = r * (rBar - r) * u;
      out[0] = volatility * volatility * spanR;
      out[1] = out[2] = rho * volatility * sigma * Math.sqrt(u) * spanBoth;
      out[3] = sigma * sigma * u * spanU;
    },
  };
}
