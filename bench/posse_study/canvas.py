"""What all plots share: their axes, the place of the legend, users' text, and the file formats."""

import io
import textwrap
import warnings
from typing import Any, Iterable

from .outputs import PDF_MARK, PLOT_MAKER
from .programs import StudyError

try:
    import matplotlib
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure
except ImportError as error:
    raise StudyError("plots need matplotlib (Debian: python3-matplotlib)") from error

_PAIRS = matplotlib.colormaps["tab20"].colors
matplotlib.rcParams.update({
    "text.parse_math": False, "text.usetex": False,  # a $ in a name is text
    "axes.formatter.use_mathtext": False,
    "svg.fonttype": "none",  # text can be searched and edited
    "svg.hashsalt": PLOT_MAKER,  # the same results give the same file
    "axes.titley": 1.0,  # or each format would search for the title's place
    "figure.autolayout": False, "figure.constrained_layout.use": False,
    "axes.prop_cycle": matplotlib.cycler(color=_PAIRS[::2] + _PAIRS[1::2])})
METADATA = {"png": {"Software": PLOT_MAKER},
            "pdf": {"Creator": PLOT_MAKER, "CreationDate": None},
            "svg": {"Creator": PLOT_MAKER, "Date": None}}
DPI = 100
# In inches, of the axes alone. The picture grows around them, by its labels and legend.
WIDTH, HEIGHT, ABOVE_LEGEND = 5.2, 3.2, 0.5
LINE_LENGTH = 64
MOST_LEGEND_ENTRIES = 40


def readable(text: str, width: int = LINE_LENGTH) -> str:
    """A user's text as a label: in short lines, and with ? for what fonts or XML cannot hold."""
    text = "".join(letter if letter.isprintable() else "?" for letter in text)
    if len(text) > 4 * width:
        text = f"{text[:2 * width]}...{text[-width:]}"
    text = textwrap.fill(text, width, break_on_hyphens=False)
    return " " + text if text.startswith("_") else text  # or the legend would leave it out


def new_axes(x_label: str, y_label: str, height: float = HEIGHT) -> Any:
    axes = FigureCanvasAgg(Figure(figsize=(WIDTH, height), dpi=DPI)).figure.add_axes((0, 0, 1, 1))
    axes.set(xlabel=x_label, ylabel=y_label, axisbelow=True)
    axes.grid(alpha=0.25)
    return axes


def set_title(axes: Any, text: str) -> None:
    axes.set_title(readable(text), fontsize="medium")


def _add_legend(axes: Any) -> None:
    """Under the axes, where it hides nothing however many entries it has."""
    handles, labels = axes.get_legend_handles_labels()
    if not labels:
        return
    shown = labels[:MOST_LEGEND_ENTRIES]
    longest = max(len(line) for label in shown for line in label.split("\n"))
    axes.legend(handles[:len(shown)], shown, fontsize="small", frameon=False, loc="upper center",
                bbox_to_anchor=(0.5, -ABOVE_LEGEND / axes.figure.get_figheight()),
                ncol=max(1, (LINE_LENGTH + 16) // (longest + 8)),
                title=f"the first {len(shown)} of {len(labels)}" if shown != labels else None)


def _marked(pdf: bytes) -> bytes:
    """The second line is a comment. It keeps its length, since a PDF refers to places in itself."""
    version, comment, rest = pdf.split(b"\n", 2)
    assert comment.startswith(b"%") and len(comment) >= len(PDF_MARK)
    return b"\n".join([version, PDF_MARK.ljust(len(comment)), rest])


def render(axes: Any, formats: Iterable[str]) -> dict[str, bytes]:
    """The picture in each of these formats. It is laid out only once, which halves the time."""
    figure, files = axes.figure, {}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        _add_legend(axes)
        box = figure.get_tightbbox(figure.canvas.get_renderer()).padded(0.12)
        for ending in formats:
            data = io.BytesIO()
            figure.savefig(data, format=ending, dpi=DPI, bbox_inches=box, metadata=METADATA[ending])
            files[ending] = _marked(data.getvalue()) if ending == "pdf" else data.getvalue()
    return files
