"""The defaults in docs/settings.md are those that a plain run uses."""

import re
from pathlib import Path

import pytest

import madiam
from madiam.config.reference import LONGEST_DEFAULT
from madiam.config.schema import Schema
from madiam.settings import flatten

PAGE = (Path(__file__).parents[2] / "docs/settings.md").read_text()


@pytest.mark.parametrize("model", Schema.of({}).options("model"))
def test_each_default_is_that_of_prepare(model):
    case = madiam.prepare(f"model={model}")
    used, compared = flatten(case.settings.to_dict()), set()
    for file, table in re.findall(r"^## (\S+)\n(.*?)(?=^## |\Z)", PAGE, re.MULTILINE | re.DOTALL):
        if case.schema.find(file) not in case.schema.files:
            continue
        for key, cell in re.findall(r"^\| `(\S+)` \| (.*?) \|", table, re.MULTILINE):
            options = [re.fullmatch(r"(.*?)(?: \(([\w, ]+)\))?", part).groups() for part in cell.split("; ")]
            (shown,) = [text for text, models in options if not models or model in models.split(", ")]
            if key in used and len(str(used[key])) <= LONGEST_DEFAULT:
                value = used[key]
                assert shown.lower() == str("null" if value is None else value).lower() or float(shown) == value, key
                compared.add(key)
    assert (
        model != "madiam" or {"tax.leverage", "energy.switching_cost", "energy.cost_scale", "time.degree"} <= compared
    )
