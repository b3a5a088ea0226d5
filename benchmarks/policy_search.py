"""The policy search as whole commands, in plain runs of the same model. Run it on an idle machine."""

from functools import partial

from speed import COMMAND, in_turn, run, seconds_of, show

ROUNDS = {"netzero": 2, "madiam2025": 1}  # a whole frontier takes minutes
NET_ZERO = "study.net_zero_year=2050 tax.growth=0.05 tax.growth_until=2050"
# By model: each question's settings, and the most plain runs that it should take.
QUESTIONS = {
    "netzero": {
        "a cost-effective price": (f"study=optimal_tax {NET_ZERO}", 3),
        "a free path": ("study=optimal_tax study.path=free", 10),
        "all policies compared": (f"study=compare {NET_ZERO}", 10),
    },
    "madiam2025": {
        "a free path": ("study=optimal_tax study.path=free", 10),
        "the frontier with no reinvestment": ("study=frontier study.reinvest=[0]", 10),
        "the whole frontier": ("study=frontier", 10),  # a plain solve confirms each of its reinvested points
    },
}


def main() -> None:
    for model, questions in QUESTIONS.items():
        plain = partial(run, *COMMAND, f"model={model}")
        plain()  # which fills the caches of Python and of fonts
        works = {name: seconds_of(partial(plain, *settings.split())) for name, (settings, _) in questions.items()}
        times = in_turn(ROUNDS[model], plain=seconds_of(plain), **works)
        for name, (_, most) in questions.items():
            detail = f"{times[name]:.3g} s against {times['plain']:.3g} s"
            show(f"{model}: {name}", times[name] / times["plain"], f"at most {most}", detail)


if __name__ == "__main__":
    main()
