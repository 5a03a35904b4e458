"""All that a study leaves beside its runs: the CSV, the plots, a timeline and the HTML page."""

from pathlib import Path
from typing import Sequence

from .findings import Findings, by_family
from .gallery import check_plots, write_plots
from .page import PAGE, html_text
from .results_csv import TABLE, csv_text
from .runs import Run
from .store import Store
from .timeline import TIMELINE, TIMELINE_FILE, telling_timeline


def check_reports(folder: Path, runs: Sequence[Run]) -> None:
    inputs = list({run.formula.path for run in runs})
    TABLE.check(folder / "results.csv", inputs)
    PAGE.check(folder / "report.html", inputs)
    TIMELINE.check(folder / TIMELINE_FILE, inputs)
    check_plots(folder, (run.formula.family for run in runs), inputs)


def write_reports(title: str, whole: Findings, store: Store) -> None:
    folder = store.folder
    TABLE.write(folder / "results.csv", csv_text(whole.results, store))
    if timeline := telling_timeline(whole.results, store):
        TIMELINE.write(folder / TIMELINE_FILE, timeline.text)
    elif TIMELINE.is_in(folder / TIMELINE_FILE):
        (folder / TIMELINE_FILE).unlink()
    families = by_family(whole.results)
    pictures = write_plots(whole, families, timeline, folder)
    PAGE.write(folder / "report.html", html_text(title, whole, families, timeline, pictures))
