"""A kit's arithmetic and comparisons. They are parsed into a tree and walked, never executed."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from cgt_gui.errors import BadInput, BadSetting
from cgt_gui.typed_numbers import parse_number

OWN_VALUE = "S"
COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}

_LONGEST = 200
# Sums such as 0.9 − 0.1 are rounded, so that a value on a boundary is seen to be on it.
_DECIMALS = 9
_AS_PRINTED = str.maketrans({"×": "*", "÷": "/", "−": "-", "–": "-", "≤": "<=", "≥": ">="})
_ALLOWED = re.compile(r"[\w .,+*/()<>=-]+")
_NUMBER = re.compile(r"(?<![\w.,])(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?(?![\w.,])", re.ASCII)
_SIGNS: dict[type, str] = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}
_ARITHMETIC: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


def plain_signs(text: str) -> str:
    """The text with a keyboard's signs for an insert's: <= for ≤, * for ×."""
    return text.translate(_AS_PRINTED).strip()


@dataclass(frozen=True)
class Formula:
    """Numbers and names, joined by + - * / and brackets."""

    tree: ast.expr
    names: frozenset[str]

    def value(self, known: Mapping[str, float]) -> float | None:
        """The result, or None if a name has no value or the sum has no answer."""
        try:
            result = _value(self.tree, known)
        except (KeyError, ArithmeticError):
            return None
        return None if math.isnan(result) else round(result, _DECIMALS)


@dataclass(frozen=True)
class Comparison:
    """Two or more formulas with < <= > or >= between them."""

    sides: tuple[Formula, ...]
    signs: tuple[str, ...]

    @property
    def names(self) -> frozenset[str]:
        return frozenset().union(*(side.names for side in self.sides))

    def holds(self, known: Mapping[str, float]) -> bool:
        """Whether it is true. One that cannot be worked out is not."""
        values = [side.value(known) for side in self.sides]
        return all(
            left is not None and right is not None and COMPARISONS[sign](left, right)
            for left, sign, right in zip(values, self.signs, values[1:], strict=False)
        )


@lru_cache(maxsize=256)
def parse_formula(text: str) -> Formula:
    try:
        return _formula(_tree(text))
    except (SyntaxError, BadInput):
        raise BadSetting(
            "formula",
            f"The formula “{text}” cannot be read.",
            "Use only numbers, + - * /, brackets, S and the controls' names, as in S / NC.",
        ) from None


@lru_cache(maxsize=256)
def parse_comparison(text: str) -> Comparison:
    try:
        tree = _tree(text)
        if not isinstance(tree, ast.Compare):
            raise SyntaxError
        sides = tuple(map(_formula, (tree.left, *tree.comparators)))
        return Comparison(sides, tuple(_SIGNS[type(sign)] for sign in tree.ops))
    except (SyntaxError, KeyError, BadInput):
        raise BadSetting(
            "valid",
            f"The validity rule “{text}” cannot be read.",
            "Compare the controls by <, <=, > or >=, as in PC - NC >= 0.3.",
        ) from None


def _tree(text: str) -> ast.expr:
    text = plain_signs(text)
    if len(text) > _LONGEST or not _ALLOWED.fullmatch(text):
        raise SyntaxError
    # As floats, all numbers are told apart from Python's other constants.
    return ast.parse(_NUMBER.sub(lambda m: repr(parse_number(m[0])), text), mode="eval").body


def _formula(tree: ast.expr) -> Formula:
    for node in ast.walk(tree):
        is_number = isinstance(node, ast.Constant) and isinstance(node.value, float)
        if not is_number and not isinstance(
            node, (ast.BinOp, ast.UnaryOp, ast.Name, ast.Load, *_ARITHMETIC)
        ):
            raise SyntaxError
    return Formula(tree, frozenset(n.id for n in ast.walk(tree) if isinstance(n, ast.Name)))


def _value(node: ast.expr, known: Mapping[str, float]) -> float:
    match node:
        case ast.Constant(float(number)):
            return number
        case ast.Name(name):
            return known[name]
        case ast.UnaryOp(sign, operand):
            return _ARITHMETIC[type(sign)](_value(operand, known))
        case ast.BinOp(left, sign, right):
            return _ARITHMETIC[type(sign)](_value(left, known), _value(right, known))
    raise AssertionError(node)
