"""The policy search as whole commands, in plain runs of model=netzero. Run it on an idle machine."""

from functools import partial

from speed import COMMAND, in_turn, run, seconds_of, show

ROUNDS = 3
PRICE = ("study=optimal_tax", "study.net_zero_year=2050", "tax.growth=0.05", "tax.growth_until=2050")
PATH = ("study=optimal_tax", "study.path=free")


def main() -> None:
    netzero = partial(run, *COMMAND, "model=netzero")
    netzero()  # which fills the caches of Python and of fonts
    times = in_turn(
        ROUNDS,
        plain=seconds_of(netzero),
        price=seconds_of(lambda: netzero(*PRICE)),
        path=seconds_of(lambda: netzero(*PATH)),
    )
    print(", ".join(f"{name} {seconds:.3g} s" for name, seconds in times.items()))
    show("A cost-effective price, in plain netzero runs", times["price"] / times["plain"], "at most 3")
    show("A free path: the same", times["path"] / times["plain"], "at most 10")


if __name__ == "__main__":
    main()
