"""From an edit on the Check page to its result, on the server: python benchmarks/app.py"""

import logging
import os
import statistics
import tempfile
import time
from importlib.resources import files

from streamlit.testing.v1 import AppTest
from timing import best, machine

from ankerlex.ui.web import modes
from ankerlex.ui.web.check import page


def edits(app: AppTest, name: str, values: range) -> tuple[float, float]:
    """Median seconds until the verdict, the bars and the drawing are sent, and until the whole page is."""
    shown, whole = [], []
    buttons = page.toolbar.file_buttons

    def noting(*arguments):
        shown.append(time.perf_counter() - start)
        buttons(*arguments)

    page.toolbar.file_buttons = noting
    for value in values:
        app.text_input(key=f"input:{name}").set_value(str(value))
        start = time.perf_counter()
        app.run()
        whole.append(time.perf_counter() - start)
    page.toolbar.file_buttons = buttons
    return statistics.median(shown), statistics.median(whole)


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["ANKERLEX_DB"] = f"{folder}/catalog.db"
        modes.enter(modes.mode_for("127.0.0.1"))
        app = AppTest.from_file(str(files("ankerlex.ui.web").joinpath("app.py")), default_timeout=120).run()
        empty = best(AppTest.from_string("import streamlit as st; st.text_input('a')").run, 20)
        print(machine())
        print(f"a page with one field: {empty * 1000:.0f} ms")
        for title, values in {"passing": range(120, 150), "failing, with advice": range(20, 50)}.items():
            shown, whole = edits(app, "edges.x_pos", values)
            print(f"{title}: result {shown * 1000:.0f} ms ({shown / empty:.1f}×), whole page {whole * 1000:.0f} ms")
