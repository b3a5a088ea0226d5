"""The scripts of the pages: Chart.js, as the package chartkick ships it, and ours that draw with it."""

import gzip
from base64 import b64encode
from functools import cache
from hashlib import sha256
from importlib.resources import files

OURS = ("elements.js", "tables.js", "plots.js", "maps.js", "panels.js", "charts.js")
BUNDLED = ("chart.js", "kurkle-color", "chartjs-adapter-date-fns", "date-fns")


@cache
def library() -> str:
    return (files("chartkick") / "django/static/chartkick/Chart.bundle.js").read_text(encoding="utf-8")


@cache
def licences() -> str:
    """The MIT licence asks that its text goes with each copy."""
    folder = files("chartkick") / "licenses"
    return "\n\n".join(f"{name}\n\n{(folder / f'LICENSE-{name}.txt').read_text('utf-8').strip()}" for name in BUNDLED)


@cache
def drawing_script() -> str:
    return "\n".join(map(own_file, OURS))


def own_file(name: str) -> str:
    return (files("madiam.report") / "templates" / name).read_text(encoding="utf-8")


@cache
def embedded() -> dict[str, str]:
    """For a page that stands alone. The library is packed to a quarter, and no script but these two may run."""
    ours = drawing_script() + own_file("page.js")
    allowed = (b64encode(sha256(script.encode()).digest()).decode() for script in (library(), ours))
    return {
        "library": b64encode(gzip.compress(library().encode(), compresslevel=5, mtime=0)).decode(),
        "ours": ours,
        "licences": licences(),
        "allowed": " ".join(f"'sha256-{digest}'" for digest in allowed),
    }
