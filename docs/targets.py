"""Draws the figures of targets.md."""

from pathlib import Path

import madiam

NET_ZERO = ("study.net_zero_year=2050", "tax.growth=0.05", "tax.growth_until=2050")
FIGURES = {"targets.png": ("study=compare", *NET_ZERO), "targets-path.png": ("study=optimal_tax", "study.path=free")}

if __name__ == "__main__":
    for name, overrides in FIGURES.items():
        result = madiam.run("model=netzero", *overrides)
        result.show()
        result.plot().savefig(Path(__file__).with_name(name), dpi=100)
