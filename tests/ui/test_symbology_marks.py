"""A scanner that names the kind of barcode before each ID."""

from PySide6.QtCore import Qt

from cgt_gui.ui.wizard.scan_box import ScanBox
from tests.ui.technician import scan, scripted
from tests.ui.test_bench_mode import leave, new, open_bench


def test_the_scan_box_takes_back_a_repeat_that_differs_in_its_mark(qtbot):
    qtbot.addWidget(box := ScanBox())
    for typed in ("K-1", "]d2K-2", "]C1K-1"):
        qtbot.keyClicks(box, typed)
        qtbot.keyClick(box, Qt.Key.Key_Return)
    assert box.toPlainText() == "K-1\n]d2K-2\n"


@scripted
def test_bench_mode_knows_a_marked_tube(start, cgt):
    new(cgt, 8, "--family", "dorfman", "--pool-size", 4)
    bench = yield from open_bench(start())
    yield scan(bench.scan, "]C1S1")
    assert bench.headline.text() == "S1"
    yield from leave(bench)
