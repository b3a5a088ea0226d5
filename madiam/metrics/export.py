"""The whole registry as JSON, or as one page that needs no network and no scripts."""

import json
from importlib.resources import files
from typing import Any

from madiam.metrics.registry import PROVENANCE, entries


def as_json() -> str:
    equations = [entry.to_dict() for entry in entries().values()]
    return json.dumps({"format": 1, "provenance": PROVENANCE, "equations": equations}, indent=2) + "\n"


def as_page() -> str:
    from jinja2 import Environment, StrictUndefined
    from latex2mathml.converter import convert
    from markupsafe import Markup

    def mathml(latex: str, display: str = "inline") -> Markup:
        return Markup(convert(latex, display=display).replace("<mo><</mo>", "<mo>&lt;</mo>"))

    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {"mathml": mathml, "shown": shown, "assignments": assignments}
    template = environment.from_string(files(__package__).joinpath("page.html").read_text(encoding="utf-8"))
    return template.render(entries=[entry.to_dict() for entry in entries().values()], provenance=PROVENANCE)


def shown(value: Any) -> str:
    """A value as it is typed on the command line. A long series is cut short."""
    if isinstance(value, list):
        return ",".join(map(shown, value if len(value) <= 12 else [*value[:3], "...", value[-1]]))
    return "" if value is None else value if isinstance(value, str) else f"{value:.8g}"


def assignments(values: dict[str, Any]) -> str:
    return " ".join(f"{name}={shown(value)}" for name, value in values.items())
