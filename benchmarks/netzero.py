"""What an equilibrium of model=netzero costs, in cold solves of the paper's MADIAM. Run it on an idle machine."""

from speed import build_and_solve, in_turn, next_levels, seconds_of, show

import madiam

ROUNDS = 5


def main() -> None:
    paper, netzero = madiam.prepare(), madiam.prepare("model=netzero", "scenario=rising_price")
    build_and_solve(netzero)  # which loads the libraries
    times = in_turn(
        ROUNDS,
        cold=seconds_of(lambda: build_and_solve(paper), 3),
        equilibrium=seconds_of(lambda: build_and_solve(netzero), 3),
        next_price=lambda: next_levels(netzero, "tax.usd_per_tco2", range(100, 155, 5)),
    )
    print(", ".join(f"{name} {seconds:.3g} s" for name, seconds in times.items()))
    show("netzero, cold: in MADIAM cold solves", times["equilibrium"] / times["cold"], "at most 2")
    show("netzero, the next price: the same", times["next_price"] / times["cold"], "at most 0.4")


if __name__ == "__main__":
    main()
