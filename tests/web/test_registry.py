"""What the scripts and the markup name is there, and each kind of thing has its one entry."""

import re
import subprocess
import sys
from typing import get_args

from callbacks.registry import GESTURES, PANELS, QUESTIONS
from callbacks.tabs import TABS
from dashboard.panels.blocks.plots import DRAWINGS
from dashboard.settings import bundled
from dashboard.view import TabName
from dashboard.view.marks import MARKS, Mark

SCRIPTS = "".join(path.read_text("utf-8") for path in bundled("assets").rglob("*.*js"))
_OTHER_TYPES = {"button", "checkbox", "file", "search", "mesh3d", "scatter3d"}
"""Of HTML elements and Plotly's traces."""


def test_every_gesture_that_a_script_sends_is_registered():
    objects = re.findall(r'(?:dispatch\(|return|=)\s*\{\s*(?:\.\.\.\w+,\s*)?type: "(\w+)"', SCRIPTS)
    sent = {*objects, *re.findall(r'\bgesture\(\s*"(\w+)"', SCRIPTS)} - _OTHER_TYPES
    assert sent >= {"set_cells", "zoom_rows", "drop", "sort_by", "open"}
    assert sent - GESTURES.keys() == set()


def test_every_gesture_that_the_markup_offers_is_registered():
    panels = (bundled("callbacks").parent / "dashboard" / "panels").rglob("*.py")
    code = "".join(path.read_text("utf-8") for path in panels)
    offered = set(re.findall(r'(?:\bgesture\(\s*|"gesture": \{"type": )"(\w+)"', code))
    assert offered >= {"set_block", "add_widget"}
    assert offered - GESTURES.keys() == set()


def test_every_question_and_panel_of_a_script_is_registered():
    asked = set(re.findall(r'\bask\(\s*"(\w+)",', SCRIPTS))
    assert {"rows", "spot"} <= asked <= {question.route() for question in QUESTIONS}
    assert set(re.findall(r'\bpanel\("(\w+)"', SCRIPTS)) == {"share"} | {p.name for p in PANELS}


def test_every_tab_has_an_entry_a_frame_and_a_script():
    assert [tab.frame().id for tab in TABS.values()] == list(TABS) == list(get_args(TabName))
    assert all((bundled("assets") / "js" / name / "panel.js").exists() for name in list(TABS)[1:])


def test_every_mark_has_an_entry_and_a_drawing():
    assert set(MARKS) == set(get_args(Mark))
    assert set(DRAWINGS) == {mark for mark, kind in MARKS.items() if kind.is_plotted}


def test_the_app_is_made_in_a_folder_that_has_its_own_callbacks(tmp_path):
    (tmp_path / "callbacks.py").write_text("OWN = 'theirs'")
    script = "import callbacks, dashboard.wsgi as w; print(callbacks.OWN, w.application.name)"
    ran = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert (ran.returncode, ran.stdout.split()[:1]) == (0, ["theirs"]), ran.stderr
