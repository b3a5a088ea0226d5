"""Draws the manual's pictures that are simply the main figure of a run. `make figures` runs it."""

from pathlib import Path

import madiam

RUNS = {
    "netzero": "model=netzero scenario=rising_price",
    "diagnostics": "model=netzero study=diagnostics",
    "regions-gains": "model=regional",
    "dice": "model=dice2023",
    "madiam": "scenario=tax100",
    "climate": "study=climate_tests climate=fair2",
    "sensitivity": "model=dice2016r study=sensitivity study.tornado=[scc_2025_usd_per_tco2]",
    "carbonworld": "model=carbonworld",
    "power-market": "model=power_market",
}

if __name__ == "__main__":
    for name, overrides in RUNS.items():
        madiam.run(*overrides.split()).plot().savefig(Path(__file__).with_name(f"{name}.png"), dpi=100)
