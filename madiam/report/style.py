"""How figures look. Everything is set on the figure itself, so a user's matplotlib settings stay as they are."""

import re
import warnings
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from io import BytesIO
from math import ceil
from textwrap import fill
from threading import RLock
from typing import Any, Literal, cast

import numpy as np
from matplotlib import rc_context, ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox
from PIL import Image

from madiam.report.ticks import Decades, InFull, Powers, RoundSteps

# Okabe and Ito's palette for colour-blind readers, with grey for its yellow, which is too pale on white.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#8A8A8A")
DASHES: tuple[Literal["-", "--", ":", "-."], ...] = ("-", "--", ":", "-.")
Dashes = Any  # a name in DASHES, or matplotlib's offset and lengths
MORE_DASHES: tuple[Dashes, ...] = (*DASHES, (0, (9, 2.5)), (0, (5, 1.5, 1, 1.5, 1, 1.5)))
INK = "#222222"
FONT = 8.5  # points
CHARACTERS_PER_INCH = 14
DPI = 300
DRAWING = RLock()  # matplotlib's settings, fonts and caches are global, so threads take turns

Legend = dict[str, Artist]


class ResultFigure(Figure):
    """A figure that a notebook shows without pyplot."""

    def __init__(self, width: float, height: float) -> None:
        super().__init__(figsize=(width, height), dpi=DPI, facecolor="white")
        FigureCanvasAgg(self)  # with no canvas, each measurement of a text makes a page of its own
        self.set_layout_engine("constrained", w_pad=0.07, h_pad=0.05)
        self.title: Text | None = None

    def keep_text_literal(self) -> None:
        """Stop matplotlib from reading what stands between two dollar signs as mathematics."""
        for text in self.findobj(Text):
            text.set_parse_math(False)
            text.set_usetex(False)

    def add_title(self, title: str) -> None:
        text = wrap(title, self.get_figwidth() * 0.75)
        self.title = self.suptitle(text, x=0.01, ha="left", size=FONT + 2.5, weight="bold", color=INK)

    def to_png(self, dpi: int = DPI) -> bytes:
        return self._to_bytes(format="png", dpi=dpi, pil_kwargs={"compress_type": zlib.Z_RLE})  # quick on plain areas

    def to_png_and_pdf(self) -> tuple[bytes, bytes]:
        """The PDF is for a manuscript, whose caption takes the place of the title. The figure is used up."""
        with _for_files():
            if self.axes and (engine := self.get_layout_engine()):
                with suppress(ValueError):  # as when matplotlib draws: the figure keeps its margins
                    engine.execute(self)
            self.set_layout_engine(None)  # with any, even "none", each file is drawn twice
        png = self.to_png()
        width, top = self.get_size_inches()
        if self.title:
            top = self.title.get_window_extent().y0 / DPI
            self.title.set_visible(False)
        page = Bbox.from_extents(0, 0, width, top)
        return png, self._to_bytes(format="pdf", dpi=DPI, bbox_inches=page, metadata={"CreationDate": None})

    def pixels(self) -> Image.Image:
        """The pixels of the last PNG, which spares unpacking it."""
        return Image.fromarray(np.asarray(cast(FigureCanvasAgg, self.canvas).buffer_rgba()))

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with DRAWING:
            super().savefig(*arguments, **options)

    def _to_bytes(self, **options: Any) -> bytes:
        data = BytesIO()
        with _for_files():
            self.savefig(data, **options)
        return data.getvalue()

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self.to_png(), {"width": round(self.get_figwidth() * 96)}


@contextmanager
def _for_files() -> Iterator[None]:
    # Journals ask for TrueType fonts, and matplotlib has no other switch for them.
    settings: Any = {"pdf.fonttype": 42, "figure.autolayout": False, "figure.constrained_layout.use": False}
    with DRAWING, rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


def wrap(text: str, inches: float) -> str:
    """Text for a figure: in lines of at most this width, and with the subscript of CO₂."""
    return fill(_subscripted(text), max(8, int(inches * CHARACTERS_PER_INCH)), max_lines=4, placeholder=" ...")


def _subscripted(text: str) -> str:
    return re.sub(r"CO2(?![_\d])", "CO₂", str(text))


def style_axes(ax: Axes, grid: Literal["x", "y"] | None = "y") -> None:
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[:].set(color=INK, linewidth=0.7)
    ax.tick_params(which="both", labelsize=FONT, color=INK, labelcolor=INK, width=0.7)
    ax.set_axisbelow(True)
    ax.grid(False)
    if grid:
        ax.grid(True, axis=grid, color="#E3E3E3", linewidth=0.6)


def style_values(axis: Axis, label: str, *, log: bool = False) -> None:
    """Label an axis of numbers, and write its ticks out in full."""
    axis.set_label_text(_subscripted(label), fontsize=FONT, color=INK)
    if log:
        axis.set_major_locator(Decades())
        axis.set_major_formatter(Powers())
        axis.set_minor_locator(ticker.NullLocator())
    else:
        axis.set_major_locator(RoundSteps())
        axis.set_major_formatter(InFull())


def legend_options(legend: Mapping[str, Artist], inches: float) -> dict[str, Any]:
    """The arguments for a legend with as many columns as fit into this width."""
    labels = [wrap(label, inches - 0.4) for label in legend]
    widths = [max(map(len, label.split("\n"))) / CHARACTERS_PER_INCH + 0.35 for label in labels]
    rows = 1 if sum(widths) <= inches else ceil(len(labels) / max(1, int(inches / max(widths))))
    return {
        "handles": list(legend.values()),
        "labels": labels,
        "ncols": ceil(len(labels) / rows),
        "fontsize": FONT,
        "frameon": False,
        "borderpad": 0,
        "borderaxespad": 0.4,
        "columnspacing": 1.3,
        "handlelength": 1.8,
        "handletextpad": 0.5,
        "labelspacing": 0.3,
    }


def literal(text: str) -> str:
    """Text for a user's own figure, where matplotlib reads what stands between dollar signs as mathematics."""
    return _subscripted(text).replace("$", r"\$")


def add_legend(ax: Axes, legend: Mapping[str, Any]) -> None:
    """On a user's own axis, beside what it has already."""
    for label, handle in legend.items():
        handle.set_label(literal(label))
    handles = {label: handle for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)}
    handles |= {literal(label): handle for label, handle in legend.items()}
    if handles:
        ax.legend(list(handles.values()), list(handles), fontsize="small")


@dataclass(frozen=True)
class Heading:
    ax: Axes
    title: str
    legend: Legend
    inches: float


def add_headings(row: Sequence[Heading]) -> None:
    """Titles at one height, and between each and its axes the legend, where it covers no data."""
    pad = 6.0
    for heading in row:
        if heading.legend:
            options = legend_options(heading.legend, heading.inches)
            box = heading.ax.legend(loc="lower left", bbox_to_anchor=(0, 1), **options)
            for text in box.get_texts():
                text.set_parse_math(False)
            box.set_in_layout(False)  # the title's distance makes room for it
            pad = max(pad, box.get_window_extent().height * 72 / DPI + 9)
    for heading in row:
        title = wrap(heading.title, heading.inches * 0.9)
        heading.ax.set_title(title, loc="left", y=1, pad=pad, size=FONT + 1, weight="bold", color=INK)
