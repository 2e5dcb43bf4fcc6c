"""Three-factor Vasicek in statsmodels. Its quickest filter is the univariate one, with the steady-state shortcut."""
import time
import warnings
from typing import Any

import numpy as np
import statsmodels
from statsmodels.tsa.statespace.mlemodel import MLEModel

from harness import best_seconds, numbered, read_input, report

given = read_input()
tau, dt = np.array(given["maturities"])[:, None], given["dt"]
POSITIVE = np.array([True] * 3 + [False] * 3 + [True] * 4)


def as_vector(parameters: dict[str, float]) -> np.ndarray:
    lists = [numbered(parameters, stem) for stem in ("kappa", "theta", "sigma")]
    return np.append(lists, parameters["noise"])


class Vasicek(MLEModel):
    def __init__(self) -> None:
        super().__init__(np.array(given["rows"]), k_states=3, initialization="stationary")
        self["selection"] = np.eye(3)
        self.ssm.filter_univariate = True

    def transform_params(self, unconstrained: np.ndarray) -> np.ndarray:
        return np.where(POSITIVE, np.exp(unconstrained), unconstrained / 100)

    def untransform_params(self, constrained: np.ndarray) -> np.ndarray:
        return np.where(POSITIVE, np.log(np.abs(constrained)), constrained * 100)

    def update(self, params: np.ndarray, **options: Any) -> np.ndarray:
        params = super().update(params, **options)
        kappa, theta, sigma, noise = params[:3], params[3:6], params[6:9], params[9]
        b = -np.expm1(-kappa * tau) / kappa
        log_a = (theta - sigma**2 / (2 * kappa**2)) * (b - tau) - sigma**2 * b**2 / (4 * kappa)
        decay = np.exp(-kappa * dt)
        self["design"] = b / tau
        self["obs_intercept"] = -log_a.sum(axis=1, keepdims=True) / tau
        self["obs_cov"] = noise**2 * np.eye(len(tau))
        self["transition"] = np.diag(decay)
        self["state_intercept"] = (theta * (1 - decay))[:, None]
        self["state_cov"] = np.diag(sigma**2 * (1 - decay**2) / (2 * kappa))
        return params


model, name = Vasicek(), f"statsmodels {statsmodels.__version__.split('+')[0]}"


def timed_fit() -> tuple[float, float, float]:
    """The seconds of the fit, the seconds until it came within 0.02 of its end, and its log-likelihood."""
    trail: list[tuple[float, np.ndarray]] = []
    began = time.perf_counter()
    result = model.fit(
        as_vector(given["start"]), method="lbfgs", maxiter=5000, pgtol=1e-9, factr=10, disp=False,
        callback=lambda point: trail.append((time.perf_counter() - began, point.copy())),
    )
    seconds = time.perf_counter() - began
    near = next(at for at, point in trail if model.loglike(point, transformed=False) > result.llf - 0.02)
    return seconds, near, result.llf


if "start" in given:
    warnings.simplefilter("ignore")
    seconds, near, answer = min(timed_fit() for _ in range(5))
    report(name, answer, seconds, f"statsmodels first came within 0.02 of its final likelihood after {near:.2f} s.")
else:
    model.update(as_vector(given["parameters"]))
    report(name, model.ssm.loglike(), best_seconds(model.ssm.loglike))
