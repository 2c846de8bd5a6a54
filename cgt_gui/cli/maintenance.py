"""Looking after the installation: `cgt restore`, `cgt backup-folder` and `cgt self-check`."""

from argparse import Namespace

from cgt_gui.cli.batch_steps import store_of
from cgt_gui.cli.command import Answer
from cgt_gui.errors import BadInput
from cgt_gui.store import backups
from cgt_gui.store.location import database_path
from cgt_gui.workflow.backup_folder import choose_second_folder
from cgt_gui.workflow.restoring import restore_backup, start_afresh
from cgt_gui.workflow.self_check import run_self_check


def restore(arguments: Namespace) -> Answer:
    database = database_path(arguments.db)
    if arguments.afresh and arguments.backup:
        raise BadInput("--afresh restores no backup.", "Give one or the other.")
    if arguments.afresh:
        done, headline = start_afresh(database), "Started afresh. The backups are set aside."
    elif arguments.backup:
        done, headline = restore_backup(database, arguments.backup), f"Restored {arguments.backup}."
    else:
        found = backups.list_backups(database)
        paths = [str(backup.path) for backup in found]
        lines = (f"{backup.path}  {backup.remark}".rstrip() for backup in found)
        text = "\n".join(["Backups, newest first. Give one to `cgt restore`:", *lines])
        return Answer({"backups": paths}, text if paths else "There are no backups yet.")
    data = {"kept": done.kept and str(done.kept), "set_back": done.set_back, "lost": done.lost}
    return Answer(data | {"warnings": done.warnings}, "\n".join([headline, *done.sentences]))


def backup_folder(arguments: Namespace) -> Answer:
    store = store_of(arguments)
    if arguments.folder or arguments.none:
        choose_second_folder(store, arguments.folder)
    folder = store.setting(backups.SECOND_FOLDER)
    text = f"Backups also go to {folder}" if folder else "There is no second folder for backups."
    return Answer({"folder": folder or None}, text)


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
