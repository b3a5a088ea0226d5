"""Every command of the manual, in plain runs of its model: python benchmarks/manual.py [PAGE ...]

Each runs once as it is written, with its report. Sweeps and ensembles are timed too, but have no target.
"""

import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from statistics import median
from time import perf_counter

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"^```bash\n(.*?)^```", re.MULTILINE | re.DOTALL)
PLAIN_RUNS, MOST_PLAIN_RUNS = 2, 10


def seconds(arguments: list[str], folder: str | Path) -> float:
    started = perf_counter()
    done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{shlex.join(arguments)} failed, so its time means nothing:\n{done.stderr}")
    return perf_counter() - started


@cache
def plain(*model: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "examples", Path(folder, "examples"))
        return median(seconds(["-m", "madiam", *model], folder) for _ in range(PLAIN_RUNS))


def model_of(words: list[str]) -> list[str]:
    own = words[words.index("--config-dir") :][:2] if "--config-dir" in words else []
    return own + [word.split(",")[0] for word in words if word.startswith("model=")]


def commands(page: Path) -> Iterator[list[str]]:
    for block in BLOCK.findall(page.read_text("utf-8")):
        yield from (shlex.split(line)[1:] for line in block.splitlines() if line.startswith("madiam "))


def main() -> None:
    pages, seen = [Path(name) for name in sys.argv[1:]] or [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], []
    for page in pages:
        with tempfile.TemporaryDirectory() as folder:
            shutil.copytree(ROOT / "examples", Path(folder, "examples"))
            for words in commands(page):
                if words in seen or "--copy" in words:
                    continue
                seen.append(words)
                taken = seconds(["-m", "madiam", *words], folder)
                ratio, is_large = taken / plain(*model_of(words)), bool({"-m", "study=ensemble"} & {*words})
                verdict = "" if is_large else "met" if ratio < MOST_PLAIN_RUNS else "MISSED"
                print(f"{taken:6.1f} s {ratio:5.1f} {verdict:7}{shlex.join(words)}", flush=True)


if __name__ == "__main__":
    main()
