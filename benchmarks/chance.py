"""What policy under risk costs in model=netzero, in plain commands. Every run is a whole command, with its report.

Run it on an idle machine with two or more cores: python benchmarks/chance.py [ensemble | price]
"""

import sys
from statistics import median

from ensemble import command

PLAIN_RUNS = 3
TAXED = "model=netzero tax.usd_per_tco2=100 tax.growth=0.02"
SEARCH = "model=netzero study=optimal_tax study.warming_limit=2 study.until=2100 tax.growth=0.03"
# For each: what it is, its command, and its target.
CASES = {
    "ensemble": ("200 draws with their baselines", f"{TAXED} study=ensemble study.samples=200", 6),
    "price": ("The price for a chance, with fresh draws", f"{SEARCH} study.chance=0.67", 15),
}


def main() -> None:
    plain = median(command(*TAXED.split()).seconds for _ in range(PLAIN_RUNS))
    print(f"A plain command takes {plain:.1f} s. On two workers, in plain commands:")
    for name in sys.argv[1:] or CASES:
        label, overrides, target = CASES[name]
        ratio = command(*overrides.split(), "study.workers=2").seconds / plain
        print(f"{label:48}{ratio:9.2f}   <= {target:5.1f}  {'met' if ratio <= target else 'MISSED'}")


if __name__ == "__main__":
    main()
