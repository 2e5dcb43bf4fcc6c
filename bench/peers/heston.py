"""A one-year Heston call by QuantLib's finite differences: Hundsdorfer, 100 by 50 points, 100 steps."""
import QuantLib as ql

from harness import best_seconds, read_input, report

given = read_input()
today = ql.Settings.instance().evaluationDate = ql.Date(1, 1, 2021)


def flat(rate: float) -> ql.YieldTermStructureHandle:
    return ql.YieldTermStructureHandle(ql.FlatForward(today, rate, ql.Actual365Fixed()))


spot = ql.QuoteHandle(ql.SimpleQuote(given["spot"]))
dynamics = [given[name] for name in ("variance", "kappa", "theta", "sigma", "rho")]
model = ql.HestonModel(ql.HestonProcess(flat(given["rate"]), flat(0), spot, *dynamics))
option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Call, given["strike"]), ql.EuropeanExercise(today + 365))


def price() -> float:
    option.setPricingEngine(ql.FdHestonVanillaEngine(model, 100, 100, 50, 0, ql.FdmSchemeDesc.Hundsdorfer()))
    return option.NPV()


option.setPricingEngine(ql.AnalyticHestonEngine(model))
exact = option.NPV()
report(f"QuantLib {ql.__version__}", price(), best_seconds(price), f"QuantLib's price is {price() - exact:+.1e} from the exact {exact:.6f}.")
