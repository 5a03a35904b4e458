"""The plots of a study: their labels, their legends and their files."""

import struct
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from harness import ROOT

sys.path.insert(0, str(ROOT / "bench"))
from posse_study import canvas, gallery, outputs  # noqa: E402
from posse_study.programs import StudyError  # noqa: E402

LABELS = ["_first", "$a$ and $b^$", "<i>&amp;", "=1+1", "数", "bell\a\udcff"]


def axes_with(labels):
    axes = canvas.new_axes("x", "y")
    for height, label in enumerate(labels):
        axes.plot([0, 1], [height, height], label=canvas.readable(label))
    return axes


@pytest.fixture(scope="module")
def files():
    return canvas.render(axes_with(LABELS), outputs.PLOT_KINDS)


def test_a_users_text_stays_text(files):
    texts = ElementTree.fromstring(files["svg"]).iter("{http://www.w3.org/2000/svg}text")
    assert [text.text.strip() for text in texts][-len(LABELS):] == [*LABELS[:-1], "bell??"]


def test_a_legend_is_bounded_and_hides_no_data():
    axes = axes_with([f"{'long ' * 200}0", *map(str, range(100))])
    width, height = struct.unpack(">II", canvas.render(axes, ["png"])["png"][16:24])
    assert width < 700 and height < 1500
    assert axes.get_legend().get_window_extent().y1 < axes.xaxis.get_tightbbox(
        axes.figure.canvas.get_renderer()).y0


@pytest.mark.parametrize("ending", outputs.PLOT_KINDS)
def test_a_plot_replaces_only_a_plot_of_posses(ending, files, tmp_path):
    kind, path = outputs.PLOT_KINDS[ending], tmp_path / f"plot.{ending}"
    for _ in range(2):
        kind.write(path, files[ending])
    canvas.Figure().savefig(path)
    with pytest.raises(StudyError, match="is not an earlier plot"):
        kind.write(path, files[ending])


def test_a_plot_of_an_earlier_version_is_replaced(files, tmp_path):
    canvas.Figure((6.2, 4.2)).savefig(tmp_path / "old.png", dpi=100, metadata={"Software": None})
    outputs.PLOT_KINDS["png"].write(tmp_path / "old.png", files["png"])
    assert (tmp_path / "old.png").read_bytes() == files["png"]


def test_each_family_has_a_readable_folder_of_its_own():
    families = ["random --vars 320 --ratio 4.5", "=a$b<i>", "A b i", "..", "", "../é_x", "x" * 300]
    assert list(gallery.family_folders(families).values()) == [Path("families", name) for name in (
        "random-vars-320-ratio-4.5", "a-b-i", "A-b-i-2", "family", "family-2", "é_x", "x" * 60)]


def test_the_plots_of_a_family_that_has_left_go_with_it(files, tmp_path):
    for family in ("gone", "annotated"):
        (tmp_path / "families" / family).mkdir(parents=True)
        (tmp_path / "families" / family / "cactus.pdf").write_bytes(files["pdf"])
    (tmp_path / "families/annotated/cactus.svg").write_text("mine")
    with pytest.raises(StudyError, match="cactus.svg exists and is not"):
        gallery.check_plots(tmp_path, ["gone", "annotated"], [])
    gallery._remove_others(tmp_path, set())
    assert [path.name for path in sorted(tmp_path.rglob("*"))] == [
        "families", "annotated", "cactus.svg"]
