"""The picture of uncertainty.md. Drawing it also prints that guide's comparison with AR6 and FaIR."""

from layout import BLUE, GREEN, ORANGE, panels
from matplotlib.figure import Figure

import madiam
from madiam.studies.ensemble.inputs import Inputs
from madiam.studies.ensemble.spread import Spread

# By the median peak of AR6's categories C1 to C6, their chance of passing 2 °C by 2100 in percent (MAGICC).
AR6 = {1.58: 11, 1.70: 18, 1.76: 25, 1.91: 41, 2.14: 62, 2.66: 91}
GROWING = "tax.growth=0.03"
SEARCH = f"{GROWING} study=optimal_tax study.until=2100"
CLIMATE = "study.distributions=climate study.workers=1"  # so few draws would not repay the start of workers


def spread(overrides: str, result: str) -> Spread:
    words = f"{overrides} study=ensemble study.baselines=false study.samples=16 {CLIMATE}".split()
    samples, inputs = madiam.run(*words).tables["samples"], Inputs.of(madiam.prepare(*words))
    return Spread(samples[inputs.keys].to_numpy(), samples[result].to_numpy(), inputs.sample(2**15, "sobol", 0))


def chance_of_passing(model: str, peak: float) -> float:
    """In percent, under the cost-effective price for this peak of the central run."""
    found = madiam.run(f"model={model}", *SEARCH.split(), f"study.warming_limit={peak}")
    taxed = f"model={model} {GROWING} tax.usd_per_tco2={found.summary['figures']['tax_usd_per_tco2']}"
    return 100 * (1 - spread(taxed, "peak_warming_until_2100_k").chance(2))


def chances() -> Figure:
    figure, (left, right) = panels(
        ["Price in 2030, rising 3% a year (USD of 2025 per tCO2)", "Chance of passing 2 °C by 2100 (%)"]
    )
    search = f"model=netzero {SEARCH} study.warming_limit=2 study.chance=[0.5,0.67,0.83,0.9] study.samples=20 {CLIMATE}"
    frontier = madiam.run(*search.split()).tables["chance_frontier"]
    left.plot(frontier["chance_percent"], frontier["level"], "o-", color=BLUE)
    left.set(xlabel="Chance of holding 2 °C until 2100 (%)", ylim=(0, None))

    for model, colour in {"regional": GREEN, "netzero": BLUE}.items():
        ours = [chance_of_passing(model, peak) for peak in AR6]
        print(model, "passes 2 °C by 2100:", [f"{chance:.0f}%" for chance in ours])
        right.plot(list(AR6), ours, "o-", color=colour, markersize=4, label=f"model={model}")
    right.plot(list(AR6), list(AR6.values()), "s", color=ORANGE, fillstyle="none", label="AR6, categories C1 to C6")
    right.set(xlabel="Median peak warming until 2100 (°C)", ylim=(0, 100))
    right.legend(frameon=False)

    for overrides in ("model=netzero", f"model=netzero {GROWING} tax.usd_per_tco2=140"):
        warming = spread(overrides, "warming_2100_k")
        print(overrides, "P5, P50 and P95 in 2100:", [round(warming.quantile(p), 2) for p in (0.05, 0.5, 0.95)])
    return figure
