"""Looking after the installation: `cgt restore` and `cgt self-check`."""

from argparse import Namespace

from cgt_gui.cli.command import Answer
from cgt_gui.store import backups
from cgt_gui.store.location import database_path
from cgt_gui.workflow.restoring import restore_backup
from cgt_gui.workflow.self_check import run_self_check


def restore(arguments: Namespace) -> Answer:
    database = database_path(arguments.db)
    if arguments.backup is None:
        paths = [str(backup.path) for backup in backups.list_backups(database)]
        text = "\n".join(["Backups, newest first. Give one to `cgt restore`:", *paths])
        return Answer({"backups": paths}, text if paths else "There are no backups yet.")
    done = restore_backup(database, arguments.backup)
    data = {"kept": done.kept and str(done.kept), "set_back": done.set_back, "lost": done.lost}
    return Answer(data, "\n".join([f"Restored {arguments.backup}.", *done.sentences]))


def self_check(arguments: Namespace) -> Answer:
    check, path = run_self_check(), arguments.output
    if path:
        check.save(path)
    else:
        path = check.save_beside(database_path(arguments.db))
    cases = [{"name": each.case.what, "passed": each.passed} for each in check.results]
    lines = [f"{'pass' if case['passed'] else 'FAIL'}  {case['name']}" for case in cases]
    return Answer(
        {"passed": check.passed, "cases": cases, "file": str(path)},
        "\n".join([*lines, check.verdict, f"The record: {path}"]),
        has_failed=not check.passed,
    )
