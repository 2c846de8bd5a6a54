from datetime import datetime
from xml.etree import ElementTree

import openpyxl
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPalette
from PySide6.QtWidgets import QCheckBox, QMessageBox

from cgt_gui.pooling.planner import plan
from cgt_gui.pooling.request import Accuracy, Family, Request
from cgt_gui.ui.plots.subject import PlottedBatch, TrendPoint
from cgt_gui.ui.plots.tab import PlotsTab, View

NAME = "=1+1 <b>& co"
DORFMAN = Request(100, 0.027, family=Family.DORFMAN, pool_size=10)
TRENDS = {
    "Flu": [
        TrendPoint(datetime(2026, 3, 9), NAME, 81, 263),
        TrendPoint(datetime(2026, 3, 2), "A", 0, 20),
    ],
    "RSV": [TrendPoint(datetime(2026, 3, 3), "B", 15, 148)],
}


class Bench:
    """The tab, and a user's hands."""

    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self.monkeypatch = qtbot, monkeypatch
        self.tab = PlotsTab()
        qtbot.addWidget(self.tab)
        self.tab.resize(1050, 680)
        with qtbot.waitExposed(self.tab):
            self.tab.show()
        self.settle()
        self.first = self.tab.plot.figure
        self.press(self.tab.paper, Qt.Key_Space)

    def settle(self):
        self.qtbot.waitUntil(lambda: not self.tab.is_busy(), timeout=60_000)

    def open(self, request):
        self.tab.show_batch(PlottedBatch(NAME, plan(request).design, request))
        self.settle()

    def press(self, widget, *keys):
        for key in keys:
            self.qtbot.keyClick(widget, key)
        self.settle()

    def choose(self, view):
        steps = list(View).index(view) - self.tab.views.currentIndex()
        self.press(self.tab.views, *[Qt.Key_Down if steps > 0 else Qt.Key_Up] * abs(steps))

    def switch(self, name):
        boxes = self.tab.plot.legend.findChildren(QCheckBox)
        self.press(next(box for box in boxes if box.text() == name), Qt.Key_Space)

    def export(self, path):
        self.monkeypatch.setattr("cgt_gui.ui.plots.tab.ask_save_path", lambda *_: path)
        self.qtbot.mouseClick(self.tab.export, Qt.LeftButton)
        self.settle()
        return path

    def reading(self, name):
        return self.tab.plot.legend.readings()[name]


@pytest.fixture
def bench(qtbot, monkeypatch):
    return Bench(qtbot, monkeypatch)


def test_it_opens_on_the_batch_with_the_papers_figures_one_click_away(bench):
    assert len(bench.first.curves) == 3 and "an example" in bench.first.caption
    assert bench.tab.plot.title.text() == "Tests per sample"
    bench.open(Request(1001, 0.027))
    bench.choose(View.OVERVIEW)
    # 143 pools + 1,001 × (1 − 0.973⁷) retests; the paper's bound is 0.23927 for each sample.
    assert (bench.reading("Simple pools"), bench.reading("Lower bound")) == ("317.5", "239.5")
    assert bench.tab.plot.figure.x_axis.high == 8.1


def test_reads_off_every_family_and_the_open_batch_at_its_prevalence(bench):
    bench.open(Request(1000, 0.027, max_pool=None))
    assert bench.tab.plot.legend.position.text() == "At a prevalence of 2.7%"
    papers = {"Dorfman": "0.317", "Bernoulli": "0.290", "Doubly constant": "0.239"}
    ours = {"Lower bound": "0.239", "Counting bound": "0.179", "This batch, at 2.7%": "0.239"}
    assert (papers | ours).items() <= bench.tab.plot.legend.readings().items()
    bench.choose(View.ZOOMED_RATE)
    assert bench.reading("Doubly constant") == f"{0.179116 / 0.239321:.4f}"


def test_the_cursor_follows_the_keys_and_the_mouse(bench):
    canvas, position = bench.tab.plot.canvas, bench.tab.plot.legend.position
    bench.press(canvas, Qt.Key_Home, Qt.Key_Left, Qt.Key_PageDown, Qt.Key_Left)
    assert (position.text(), bench.reading("Dorfman")) == ("At a prevalence of 1%", "0.196")
    point = canvas.view.mapFromScene(canvas.plot.vb.mapViewToScene(QPointF(20, 0.5)))
    bench.qtbot.mouseClick(canvas.view.viewport(), Qt.LeftButton, pos=point)
    assert (position.text(), bench.reading("Dorfman")) == ("At a prevalence of 20%", "0.821")


def test_the_pool_limit_and_the_logarithmic_axis_can_be_switched(bench):
    bench.open(Request(94, 0.005, max_pool=10))
    assert bench.reading("Lower bound") == "0.147"
    bench.press(bench.tab.limited, Qt.Key_Space)
    assert bench.reading("Lower bound") == "0.063"
    bench.press(bench.tab.logarithmic, Qt.Key_Space)
    assert bench.tab.plot.canvas.plot.viewRange()[0] == pytest.approx([-1, 1.699], abs=1e-3)


def test_the_legend_switches_curves_and_remembers(bench):
    def drawn():
        return sum(item.isVisible() for item in bench.tab.plot.canvas.plot.items)

    before = drawn()
    bench.switch("Bernoulli")
    assert drawn() == before - 1
    bench.choose(View.RATE)
    assert drawn() == before - 1
    assert "Bernoulli" not in bench.tab.plot.legend.shown()


def test_no_two_curves_differ_by_colour_alone(bench):
    curves = [curve for curve in bench.tab.plot.figure.curves if not curve.starts_hidden]
    assert len({(curve.style.stroke, curve.style.width) for curve in curves}) == len(curves) == 9


def test_what_if_marks_where_pooling_stops_paying(bench):
    bench.choose(View.WHAT_IF)
    assert bench.tab.plot.blank_title.isVisible()
    assert not bench.tab.export.isEnabled()
    bench.open(DORFMAN)
    assert bench.reading("This batch's design") == f"{10 + 100 * (1 - 0.973**10):.1f}"
    assert bench.reading("Pooling stops paying") == f"{100 * (1 - 0.1**0.1):.1f}%"
    own, best, bound, _ = (curve.ys for curve in bench.tab.plot.figure.curves)
    assert all(a >= b >= c for a, b, c in zip(own, best, bound, strict=True))


def test_the_spread_has_its_10_and_90_per_cent_points(bench):
    bench.open(Request(1001, 0.027, family=Family.DORFMAN, pool_size=7))
    bench.choose(View.SPREAD)
    assert (bench.reading("10% point"), bench.reading("90% point")) == ("276", "360")
    assert sum(bench.tab.plot.figure.curves[0].ys) == pytest.approx(100, abs=0.2)


def test_trends_show_each_assay_with_its_intervals(bench):
    bench.choose(View.TREND)
    assert bench.tab.plot.blank_title.text() == "No finished batches yet"
    bench.tab.show_trends(TRENDS)
    bench.settle()
    latest = f"{NAME}, 9 Mar 2026: 81 of 263 positive (25.5% to 36.6%)"
    assert bench.tab.plot.legend.position.text() == latest
    assert bench.tab.plot.legend.position.textFormat() == Qt.PlainText
    bench.press(bench.tab.assays, Qt.Key_Down)
    assert bench.reading("Each batch") == "10.1%"


@pytest.mark.parametrize(
    "request_",
    [
        Request(1, 0.02),
        Request(40, 0),
        Request(40, 1, family=Family.GRID),
        Request(24, 0.0001, negatives=2, max_splits=2, accuracy=Accuracy(0.9, 0.98)),
    ],
)
@pytest.mark.parametrize("logarithmic", [False, True])
def test_every_view_copes_with_an_odd_batch(bench, request_, logarithmic):
    if logarithmic:
        bench.press(bench.tab.logarithmic, Qt.Key_Space)
    bench.open(request_)
    for view in list(View)[:-1]:
        bench.choose(view)
        assert NAME in bench.tab.plot.caption.text()
        assert not bench.tab.grab().isNull()


def test_follows_a_change_to_a_dark_palette(bench):
    def ground():
        return bench.tab.plot.canvas.grab().toImage().pixelColor(5, 5).lightness()

    bench.tab.setPalette(QPalette(QColor("white")))
    assert ground() > 200
    bench.tab.setPalette(QPalette(QColor("#303030")))
    assert ground() < 60


def test_a_hidden_tab_waits_until_it_is_shown(bench):
    bench.tab.hide()
    bench.open(DORFMAN)
    assert NAME not in bench.tab.plot.caption.text()
    bench.tab.show()
    bench.settle()
    assert NAME in bench.tab.plot.caption.text()


def test_pictures_have_the_title_and_the_curves_that_are_on(bench, tmp_path):
    bench.open(DORFMAN)
    bench.switch("Bernoulli")
    picture = QImage(str(bench.export(tmp_path / "plot.png")))
    assert (picture.width(), picture.pixelColor(2, 2).name()) == (2200, "#ffffff")
    colours = {picture.pixelColor(x, y).name() for x in range(300, 330) for y in range(1360)}
    assert "#0072b2" in colours  # doubly constant
    assert "#009e73" not in colours  # Bernoulli
    words = " ".join(ElementTree.parse(bench.export(tmp_path / "plot.svg")).getroot().itertext())
    assert "Dorfman" in words
    assert "Bernoulli" not in words
    assert "<b>&" in words


def test_workbooks_hold_the_values_and_no_formula(bench, tmp_path):
    sheet = openpyxl.load_workbook(bench.export(tmp_path / "theory.xlsx"))["Values"]
    headings, *rows = sheet.values
    assert {row[0]: row[headings.index("Dorfman")] for row in rows}[5] == 0.426219
    bench.tab.show_trends(TRENDS)
    bench.choose(View.TREND)
    last = openpyxl.load_workbook(bench.export(tmp_path / "trend.xlsx"))["Values"][3]
    assert (last[0].data_type, last[0].value[: len(NAME)]) == ("s", NAME)
    assert [cell.value for cell in last[2:4]] == pytest.approx([25.53, 36.62], abs=0.005)


@pytest.mark.parametrize(
    ("name", "cause"), [("gone/plot.png", "does not exist"), ("p.gif", ".gif")]
)
def test_an_export_that_cannot_be_written_says_why(bench, tmp_path, name, cause):
    assert not bench.export(tmp_path / name).exists()
    assert cause in bench.tab.findChild(QMessageBox).text()
