"""The body of a document as it runs down one page and on to the next."""

from collections.abc import Iterable

from cgt_gui.writers.painter.marks import Mark


class Flow:
    def __init__(self, left: float, top: float, width: float, bottom: float) -> None:
        self.left, self.top, self.width, self.bottom = left, top, width, bottom
        self.pages: list[list[Mark]] = [[]]
        self.y = top

    @property
    def room(self) -> float:
        return self.bottom - self.y

    def add(self, marks: Iterable[Mark], height: float = 0) -> None:
        self.pages[-1].extend(marks)
        self.y += height

    def turn_page(self) -> None:
        if self.pages[-1]:
            self.pages.append([])
        self.y = self.top

    def need(self, height: float) -> None:
        if height > self.room:
            self.turn_page()
