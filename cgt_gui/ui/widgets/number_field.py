"""A field for a number that may be left empty."""

from PySide6.QtWidgets import QLineEdit

from cgt_gui.errors import BadInput
from cgt_gui.typed_numbers import parse_number


class NumberField(QLineEdit):
    """Unlike a spin box, it never quietly changes what was typed: a slip gets a message."""

    def __init__(self, what: str, if_empty: str = "") -> None:
        super().__init__(placeholderText=if_empty)
        self._what = what
        self.setAccessibleName(what)
        self.setMaximumWidth(self.fontMetrics().horizontalAdvance("0" * 11))

    def value(self) -> float | None:
        return parse_number(self.text(), self._what) if self.text().strip() else None

    def required(self) -> float:
        if (value := self.value()) is None:
            raise BadInput(f"The {self._what} is missing.", "Type a number.")
        return value

    def whole(self) -> int | None:
        value = self.value()
        if value is not None and not value.is_integer():
            raise BadInput(f"The {self._what} cannot be {value:g}.", "Type a whole number.")
        return None if value is None else int(value)

    def setValue(self, value: float | None) -> None:
        self.setText("" if value is None else f"{value:.12g}")


class PercentField(NumberField):
    """Shows 2.7 for the share 0.027."""

    def value(self) -> float | None:
        text = self.text().strip().removesuffix("%")
        return round(parse_number(text, self._what) / 100, 14) if text else None

    def setValue(self, value: float | None) -> None:
        super().setValue(None if value is None else 100 * value)
