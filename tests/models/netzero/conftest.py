from functools import cache

import pytest

import madiam


@cache
def solved_case(name):
    case = madiam.prepare("model=netzero", f"scenario={name}")
    return case, case.solve()


@pytest.fixture(scope="session")
def scenario_run():
    """A scenario's solution, by its name."""
    return lambda name: solved_case(name)[1]


@pytest.fixture(scope="session")
def scenario():
    """Its result."""
    return cache(lambda name: madiam.Case.result(*solved_case(name)))
