"""Make tutorial.ipynb from tutorial.md, which is its only source: `python docs/notebook.py`.

A `python` block becomes a cell, and a `text` block right after it that cell's output.
"""

import re
from pathlib import Path

import nbformat
from nbformat import v4

PAGE = Path(__file__).resolve().with_name("tutorial.md")
CODE = re.compile(r"^```python\n(.*?)\n```\n(?:\n```text\n(.*?)^```\n)?", re.MULTILINE | re.DOTALL)
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def notebook() -> str:
    opening, *rest = CODE.split(PAGE.read_text("utf-8"))
    cells = [v4.new_markdown_cell(opening.strip())]
    for code, printed, prose in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        cells.append(v4.new_code_cell(code, outputs=[v4.new_output("stream", text=printed)] if printed else []))
        cells += [v4.new_markdown_cell(prose.strip())] if prose.strip() else []
    for number, cell in enumerate(cells):
        cell.id = str(number)  # by default it is random, and the file would change each time
    return nbformat.writes(v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})) + "\n"


if __name__ == "__main__":
    PAGE.with_suffix(".ipynb").write_text(notebook(), "utf-8")
