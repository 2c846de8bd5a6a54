"""Faults that would give a wrong result in a lab, written out by hand. Each must be caught."""

import ast

from tests.mutation.mutants import Mutant, units_of

# The fault: its module and function, the code as `ast.unparse` writes it, and the code instead.
_FAULTS = {
    "an inconclusive retest falls back to cleared": (
        "cgt_gui.lab.state.judging",
        "_Judge._by_own_test",
        "if call.is_valid:",
        "if call is Call.INCONCLUSIVE and self._cleared[sample]: return None\n"
        "    if call.is_valid:",
    ),
    "a negative target outranks an inconclusive one": (
        "cgt_gui.lab.importing.calling",
        "call_disease",
        "set(targets) == {Call.NEGATIVE}",
        "set(targets) - {Call.INCONCLUSIVE} == {Call.NEGATIVE}",
    ),
    "conflicting duplicates keep the first": (
        "cgt_gui.lab.importing.calling",
        "call_replicates",
        "set(calls)",
        "set(list(calls)[:1])",
    ),
    "a late mishap leaves a retest valid": (
        "cgt_gui.lab.state.ledger",
        "_apply",
        "_revisit_retests(ledger, mishap)",
        "pass",
    ),
    "a stray tube is ignored": (
        "cgt_gui.lab.state.bench_log",
        "BenchLog.state",
        "if step.stray else",
        "if False else",
    ),
    "new results leave the report finished": (
        "cgt_gui.lab.state.ledger",
        "replay",
        "isinstance(event, _OUTDATES_THE_REPORT)",
        "isinstance(event, _OUTDATES_THE_REPORT) and not isinstance(event, ResultsRecorded)",
    ),
}


def named_mutants():
    for fault, (module, unit, old, new) in _FAULTS.items():
        units = units_of(module)
        code = ast.unparse(units[unit]) if unit in units else ""
        if code.count(old) != 1:
            raise SystemExit(f"“{fault}” no longer fits {unit}. Write it anew in {__file__}.")
        yield Mutant(module, unit, fault, ast.parse(code.replace(old, new)).body[0])
