"""The small changes that are tried on the deciding modules, each to one function or table."""

import ast
import copy
import importlib
import inspect
from collections import Counter
from dataclasses import dataclass
from enum import Enum

_IMPORTING = (
    *("calling", "hand_entry", "identity", "name_resolver", "placing", "plate_calling"),
    *("earlier_tests", "placing_by_name", "placing_by_well", "placing_file", "whose_plate"),
    *("read_choice", "recording", "rows", "settling"),
)
_STATE = ("batch", "bench_log", "combining", "judging", "ledger", "real_pools")
# Of these modules, only some functions are on the way from a value to a verdict.
_PARTS = {
    "cgt_gui.lab.assays.assay": ("Assay.diseases", "Assay.rule", "Assay.with_rule"),
    "cgt_gui.lab.assays.controls": ("first_expecting",),
    "cgt_gui.lab.assays.formula": ("Formula.value", "Comparison.holds", "_value"),
    "cgt_gui.lab.assays.rule": (
        *("Rule.target_names", "Rule.read_names", "Rule.diseases", "Rule.uses_controls"),
        *("Rule.cutoffs_of", "Rule.with_cutoffs", "Rule.with_targets"),
    ),
    "cgt_gui.lab.records.observations": ("RecordedFinding.is_covered_by",),
    "cgt_gui.lab.records.runs": ("Run.marks", "Run.is_same_as"),
}
MODULES = (
    *(f"cgt_gui.lab.importing.{name}" for name in _IMPORTING),
    *(f"cgt_gui.lab.state.{name}" for name in _STATE),
    *(f"cgt_gui.lab.records.{name}" for name in ("attempts", "same_run", "verdicts")),
    "cgt_gui.lab.assays.control_names",
    "cgt_gui.lab.assays.cutoffs",
    "cgt_gui.lab.checks.reach",
    "cgt_gui.lab.measurements",
    "cgt_gui.lab.upgrade_from_format_1",
    "cgt_gui.pooling.decoding",
    *_PARTS,
)
# These only make words. Nor is the text of an error changed, though its `raise` is dropped.
WORDING = {
    *("Next.label", "Origin.__str__", "Threshold.__str__"),
    *("ByWell._wrong_well", "ByName._no_names"),
}

_OPERATORS = {
    ast.Lt: (ast.LtE, ast.GtE),
    ast.LtE: (ast.Lt, ast.Gt),
    ast.Gt: (ast.GtE, ast.LtE),
    ast.GtE: (ast.Gt, ast.Lt),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
    ast.And: (ast.Or,),
    ast.Or: (ast.And,),
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.BitAnd: (ast.BitOr,),
    ast.BitOr: (ast.BitAnd,),
}
_OPPOSITES = {"any": "all", "all": "any", "min": "max", "max": "min"}
_HARMFUL = ("CLEARED", "NEGATIVE")
_NOT_RUN = ("annotation", "returns", "decorator_list")


@dataclass(frozen=True)
class Mutant:
    """A function or a table of a module, as it is once changed."""

    module: str
    unit: str
    """Its name in the module, such as `Caller.attempt`."""
    change: str
    tree: ast.stmt

    @property
    def key(self):
        return f"{self.module.rpartition('.')[2]}.{self.unit}: {self.change}"

    def apply(self):
        """Change the loaded module for the rest of this process. No file is touched."""
        module = importlib.import_module(self.module)
        tree = ast.fix_missing_locations(ast.Module([self.tree], []))
        if not isinstance(self.tree, ast.FunctionDef):
            exec(compile(tree, self.key, "exec"), vars(module))
            return
        self.tree.decorator_list, scope = [], dict(vars(module))
        exec(compile(tree, self.key, "exec"), scope)
        function, changed = function_named(self.module, self.unit), scope[self.tree.name]
        function.__code__, function.__defaults__ = changed.__code__, changed.__defaults__


def function_named(module, unit):
    """The plain function behind a name, which may be a property's; None for a table."""
    found = importlib.import_module(module)
    for name in unit.split("."):
        found = vars(found)[name]
    found = getattr(found, "fget", None) or getattr(found, "func", found)
    found = getattr(found, "__func__", found)  # a static method's
    return found if inspect.isfunction(found) else None


def units_of(module):
    """Each function, method and private table of a module, by name."""
    units = {}
    for node in ast.parse(inspect.getsource(importlib.import_module(module))).body:
        match node:
            case ast.FunctionDef(name=name):
                units[name] = node
            case ast.ClassDef(name=name, body=body):
                units |= {f"{name}.{f.name}": f for f in body if isinstance(f, ast.FunctionDef)}
            case ast.Assign([ast.Name(name)]) if name.startswith("_") and name.isupper():
                units[name] = node
    return units


def mutants_of(module):
    names, units = vars(importlib.import_module(module)), units_of(module)
    for unit in _PARTS.get(module, units):
        tree = units[unit]
        seen, trees = Counter(), {ast.dump(tree)}
        for path, node, parent in () if unit in WORDING else _walk(tree):
            for new in _changes(node, parent, path[-1], names, isinstance(tree, ast.Assign)):
                changed = _replaced(tree, path, new)
                if (dump := ast.dump(changed)) not in trees:
                    trees.add(dump)
                    change = _describe(node, new, parent, path[-1])
                    seen[change] += 1
                    again = f" ({seen[change]})" if seen[change] > 1 else ""
                    yield Mutant(module, unit, change + again, changed)


def _walk(parent, path=()):
    """Each node that runs, with the fields and indexes that lead to it."""
    is_type_test = isinstance(parent, ast.Call) and ast.unparse(parent.func) == "isinstance"
    if isinstance(parent, ast.Raise) or is_type_test:
        return
    for field, value in ast.iter_fields(parent):
        for index, node in enumerate(value) if isinstance(value, list) else [(None, value)]:
            if isinstance(node, ast.AST) and field not in _NOT_RUN:
                yield (*path, (field, index)), node, parent
                yield from _walk(node, (*path, (field, index)))


def _changes(node, parent, step, names, is_table):
    if step[0] in ("test", "ifs"):
        yield from (ast.Constant(True), ast.Constant(False))
    match node:
        case ast.Compare(ops=ops):
            for at, op in enumerate(ops):
                for other in _OPERATORS[type(op)]:
                    yield _with(node, ops=[*ops[:at], other(), *ops[at + 1 :]])
        case ast.BoolOp(op, values):
            yield _with(node, op=_OPERATORS[type(op)][0]())
            for rest in _less_one(values):
                yield _with(node, values=rest) if len(rest) > 1 else rest[0]
        case ast.BinOp(left, op, right):
            others = () if is_table else _OPERATORS.get(type(op), ())  # a union of types has no &
            yield from (left, right, *(_with(node, op=other()) for other in others))
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value) | float(value)):
            yield ast.Constant(value + 1)
        case ast.Name(name) if name in _OPPOSITES:
            yield _with(node, id=_OPPOSITES[name])
        case ast.Attribute(ast.Name(name), member) if _is_member(names.get(name), member):
            yield _with(node, attr=_other_member(names[name], member))
        case ast.Call(keywords=keywords):
            yield from (_with(node, keywords=rest) for rest in _less_one(keywords))
        case ast.Tuple(items, ast.Load()) | ast.Set(items) if _is_a_collection(node, parent):
            yield from (_with(node, elts=rest) for rest in _less_one(items))
            has_order = _is_a_table(parent) and isinstance(node, ast.Tuple)
            for at in range(len(items) - 1) if has_order else ():
                yield _with(node, elts=[*items[:at], items[at + 1], items[at], *items[at + 2 :]])
        case ast.AugAssign(target, _, value):
            yield from (ast.Pass(), ast.Assign([target], value, lineno=0))
        case ast.Expr(ast.Call()) | ast.Raise() | ast.Delete() | ast.Continue():
            yield ast.Pass()
        case ast.Assign([ast.Attribute() | ast.Subscript()]):
            yield ast.Pass()


def _is_a_table(node):
    return isinstance(node, ast.Assign) and ast.unparse(node.targets[0]).isupper()


def _is_a_collection(node, parent):
    """False for a tuple that is a record, where a missing item could only crash."""
    is_spread = any(isinstance(item, ast.Starred) for item in node.elts)
    return is_spread or isinstance(parent, ast.Compare | ast.IfExp) or _is_a_table(parent)


def _is_member(kind, name):
    return isinstance(kind, type) and issubclass(kind, Enum) and name in kind.__members__


def _other_member(kind, name):
    """The member that would do most harm in its place, or else the next one."""
    members = list(kind.__members__)
    harmful = [each for each in _HARMFUL if each in members and each != name]
    return harmful[0] if harmful else members[(members.index(name) + 1) % len(members)]


def _less_one(items):
    return ([*items[:at], *items[at + 1 :]] for at in range(len(items)))


def _with(node, **fields):
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def _replaced(tree, path, new):
    if not path:
        return new
    (field, index), old = path[0], getattr(tree, path[0][0])
    if index is None:
        return _with(tree, **{field: _replaced(old, path[1:], new)})
    changed = [*old[:index], _replaced(old[index], path[1:], new), *old[index + 1 :]]
    return _with(tree, **{field: changed})


def _describe(node, new, parent, step):
    """The code before and after. A lone name or number is shown in the expression around it."""
    is_lone = isinstance(node, ast.Constant | ast.Name | ast.Attribute)
    if isinstance(parent, ast.Dict):
        parent = ast.Dict([parent.keys[step[1]]], [parent.values[step[1]]])
        step = (step[0], 0)
    if is_lone and isinstance(parent, ast.expr | ast.keyword):
        node, new = parent, _replaced(parent, [step], new)
    return f"{ast.unparse(node)} => {ast.unparse(new)}"
