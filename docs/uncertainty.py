"""Draws uncertainty.png, and prints the guide's comparison with AR6 and FaIR. It takes overrides for the draws."""

import sys
from pathlib import Path

from matplotlib.figure import Figure

import madiam
from madiam.studies.chance.spread import Spread
from madiam.studies.ensemble.inputs import Inputs

# By the median peak of AR6's categories C1 to C6, their chance of passing 2 °C by 2100 in percent (MAGICC).
AR6 = {1.58: 11, 1.70: 18, 1.76: 25, 1.91: 41, 2.14: 62, 2.66: 91}
GROWING = "tax.growth=0.03"
SEARCH = f"{GROWING} study=optimal_tax study.until=2100"
CLIMATE = " ".join(["study.distributions=climate", *sys.argv[1:]])
COLOURS = {"regional": "#009e73", "netzero": "#0072b2"}


def spread(overrides: str, result: str) -> Spread:
    words = f"{overrides} study=ensemble study.baselines=false study.samples=16 {CLIMATE}".split()
    samples, inputs = madiam.run(*words).tables["samples"], Inputs.of(madiam.prepare(*words))
    return Spread(samples[inputs.keys].to_numpy(), samples[result].to_numpy(), inputs.sample(2**15, "sobol", 0))


def chance_of_passing(model: str, peak: float) -> float:
    """In percent, under the cost-effective price for this peak of the central run. NaN if no price reaches it."""
    try:
        found = madiam.run(f"model={model}", *SEARCH.split(), f"study.warming_limit={peak}")
    except madiam.InfeasibleError:
        return float("nan")
    taxed = f"model={model} {GROWING} tax.usd_per_tco2={found.summary['figures']['tax_usd_per_tco2']}"
    return 100 * (1 - spread(taxed, "peak_warming_until_2100_k").chance(2))


if __name__ == "__main__":
    ours = {}
    for model in COLOURS:
        ours[model] = [chance_of_passing(model, peak) for peak in AR6]
        print(model, "passes 2 °C by 2100:", [f"{chance:.0f}%" for chance in ours[model]], flush=True)
    for overrides in ("model=regional scenario=base", "model=netzero", f"model=netzero {GROWING} tax.usd_per_tco2=140"):
        warming = spread(overrides, "warming_2100_k")
        print(overrides, "P5, P50 and P95 in 2100:", [round(warming.quantile(p), 2) for p in (0.05, 0.5, 0.95)])
    chances = (
        f"model=netzero {SEARCH} study.warming_limit=2 study.chance=[0.5,0.67,0.83,0.9] study.samples=20 {CLIMATE}"
    )
    frontier = madiam.run(*chances.split()).tables["chance_frontier"]
    print(frontier)

    figure = Figure(figsize=(9, 3.2), layout="constrained")
    left, right = figure.subplots(1, 2)
    left.plot(frontier["chance_percent"], frontier["level"], "o-", color=COLOURS["netzero"])
    left.set(xlabel="Chance of holding 2 °C until 2100 (%)", ylim=(0, None))
    left.set_title("Price in 2030, rising 3% a year (USD of 2025 per tCO2)", loc="left", fontsize=10)
    for model, colour in COLOURS.items():
        right.plot(list(AR6), ours[model], "o-", color=colour, markersize=4, label=f"model={model}")
    right.plot(list(AR6), list(AR6.values()), "s", color="#d55e00", fillstyle="none", label="AR6, categories C1 to C6")
    right.set(xlabel="Median peak warming until 2100 (°C)", ylim=(0, 100))
    right.set_title("Chance of passing 2 °C by 2100 (%)", loc="left", fontsize=10)
    right.legend(frameon=False)
    for axes in (left, right):
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(Path(__file__).with_suffix(".png"), dpi=110)
