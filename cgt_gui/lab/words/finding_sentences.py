"""What each check saw, as a sentence. No list in one is ever cut short."""

from collections.abc import Callable

from cgt_gui.lab.records import facts
from cgt_gui.lab.records.verdicts import Correction, State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.losses import lost_results
from cgt_gui.lab.words import evidence
from cgt_gui.lab.words.finding_parts import Parts
from cgt_gui.lab.words.planning import pooling_rules
from cgt_gui.lab.words.questions import question_text
from cgt_gui.lab.words.remarks import remark_text
from cgt_gui.pooling.dilution import unvalidated_note
from cgt_gui.wording import counted, in_full, percent

_STATE_WORDS = {State.POSITIVE: "POSITIVE", State.RETEST: "NOT cleared"}


def _control_failed(f: Parts) -> str:
    checks = [each for each in f.event.checks if not each.passed]
    own = [each for each in checks if each.plate == f.seen.plate] or checks
    verb = "clears" if f.seen.stage is Stage.POOLS else "confirms"
    why = "; ".join(filter(None, map(evidence.plate_failures, own)))
    if others := [str(name) for each in own for name in each.seems_to_be]:
        return (
            f"{f.plate} {verb} no one: {f.file} seems to be the file of {' or of '.join(others)}, "
            f"whose controls it has{f'. Here, {why}' if why else ''}. "
            "Choose this plate's own file."
        )
    why = why or "a control failed"
    turned = " and that the plate was not turned round" if f.is_on_plate else ""
    return f"{f.plate} {verb} no one: {why}. Check the cutoffs{turned}."


def _mishap(f: Parts) -> str:
    stage, ids = f.seen.stage, f.batch.plan.sample_ids
    notes = (
        f"{ids[sample]} was {mishap.problem}" + (f" ({mishap.stray})" if mishap.stray else "")
        for sample, mishap in f.batch.ledger.stage(stage).bench.mishaps.items()
    )
    return f"At {'pooling' if stage is Stage.POOLS else 'the retest'}, {in_full(notes)}."


def _lost_in_restore(f: Parts) -> str:
    steps, step = f.facts(facts.LostSteps), f.seen.step
    assert step is not None
    is_unreadable = f.batch.ledger.restores[step].is_unreadable
    lost = "damaged later steps" if is_unreadable else counted(steps.count, "later step")
    sentences = [f"A backup was restored, and {lost} of this batch went with it."]
    if steps.lost_batch:
        sentences = [
            f"A backup was restored, and an earlier batch {steps.lost_batch} went with it, which "
            f"had this name or some of these samples, and {counted(steps.count, 'step')}."
        ]
    results = [] if is_unreadable else lost_results(f.batch, step)
    if results:
        sentences.append(f"Before the restore: {_lost_results(f.batch, results)}.")
    if tubes := in_full(tube for tube in steps.tubes if tube not in f.batch.plan.sample_ids):
        sentences.append(f"These tubes were added by them, and must be added again: {tubes}.")
    if steps.had_other_plan:
        plan = "It had another plan" if steps.lost_batch else "So did a new plan"
        sentences.append(
            f"{plan}: pools made by its sheets are NOT the ones stored here. "
            f"Pool again by this plan's sheets, or retest: {f.samples or 'no one is in doubt'}."
        )
    elif f.seen.samples and set(f.seen.samples) != {each.sample for each in results}:
        sentences.append(f"The results, tubes or retest wells of {f.samples} are in doubt.")
    return " ".join(sentences)


def _lost_results(batch: Batch, results: list[Correction]) -> str:
    """As in "S2 was POSITIVE (now cleared)", with the positives first."""
    by_words: dict[tuple[str, str], list[str]] = {}
    for each in sorted(results, key=lambda each: each.was is not State.POSITIVE):
        was = _STATE_WORDS.get(each.was, each.was)
        was += f" for {each.disease}" if each.disease in batch.plan.assay.named_diseases else ""
        now = "" if each.now.is_open else f" (now {each.now})"
        by_words.setdefault((was, now), []).append(batch.plan.sample_ids[each.sample])
    return "; ".join(
        f"{in_full(ids)} {'was' if len(ids) == 1 else 'were'} {was}{now}"
        for (was, now), ids in by_words.items()
    )


def _unexplained(f: Parts) -> str:
    attempt = f.batch.ledger.pools.results[f.seen.tests[0]]
    has_several = len({reading.target for reading in attempt.readings}) > 1
    what = f"positive for {f.reads}" if has_several else "positive"
    return (
        f"Still unexplained: {f.tests_with_evidence}. No sample there is {what}, so either the "
        "pool was contaminated or a positive was missed."
    )


def _volume_remedy(f: Parts, or_else: str, if_needed: str) -> str:
    """What to do about a volume. Where it follows from the test's, less would starve the test."""
    if f.batch.plan.assay.volumes.test_ul:
        return f"The test needs that much. {if_needed}"
    return f"Plan with a smaller aliquot or {or_else}."


def _named_like_wells(f: Parts) -> str:
    plan, pool = f.batch.plan, f.seen.tests[0]
    return (
        f"Some pools are named like wells, but stand elsewhere: {plan.pool_names[pool]} is in "
        f"{plan.plate_map.sites[pool]}. Pipette by the pooling sheets, not by the pools' names."
    )


def _left_out(f: Parts) -> str:
    if batches := f.facts(facts.Rows).batches:
        return f"Left out, because they are earlier tests of {in_full(batches)}: rows for {f.rows}."
    return f"Left out, because this batch has no such {f.subject}: {f.rows}."


def _remark(f: Parts) -> str:
    return remark_text(f.facts(facts.Remarked).remark)


def _file_name_says(f: Parts) -> str:
    says = f.facts(facts.FileNameSays)
    return in_full([*says.batches, *(f"plate {number}" for number in says.plates)])


SENTENCES: dict[str, Callable[[Parts], str]] = {
    "control-failed": _control_failed,
    "open-question": lambda f: (
        f"A question is open, so there is no result yet for {f.tests}. "
        f"{' '.join(map(question_text, f.event.run.questions))}"
    ),
    "no-valid-result": lambda f: (
        f"{counted(len(f.seen.tests), f.subject)} gave no valid result: {f.tests_with_evidence}."
    ),
    "instrument-disagrees": lambda f: (
        f"There is no Ct, but the instrument does not call it negative: {f.tests_with_evidence}. "
        "That counts as inconclusive. Look at the curves."
    ),
    "tube-missing": lambda f: (
        f"Recorded as missing: {f.samples}. An empty well reads as negative, so a retest counts "
        "only once the tube is recorded as found."
    ),
    "bench-unfinished": lambda f: (
        f"Bench mode was left unfinished, so pools cannot vouch for {f.tests}."
    ),
    "recall": lambda f: f"ALREADY REPORTED with a result that no longer holds: {f.samples}.",
    "lost-in-restore": _lost_in_restore,
    "decided-otherwise-today": lambda f: (
        f"These samples keep the state that an earlier version gave them, but today's rules "
        f"would decide otherwise: {f.samples}."
    ),
    "called-otherwise-today": lambda f: (
        f"An earlier version called {f.tests} negative from {f.file}, and that is kept. "
        "Today's rules would not call it so."
    ),
    "refused-today": lambda f: (
        f"An earlier version imported {f.file}, and its results are kept. Today that file would "
        "be refused: import it again to see why, or retest."
    ),
    "file-in-other-batch": lambda f: (
        f"{in_full(f.facts(facts.Batches).names)} also took results from {f.file}, or from another "
        "export of these tests."
    ),
    "file-used-twice": lambda f: (
        f"The file {f.file} was already imported into another plate of this batch, and stands "
        f"for both: here for the {f.seen.stage}."
    ),
    "same-file-again": lambda f: (
        f"{f.tests} needed a new test, but {f.file} is of the very run that was imported before. "
        "Check that the tube was in its well in that run."
    ),
    "misnamed-file": lambda f: (
        f"The name of {f.file} says {_file_name_says(f)}, which is not where it went."
    ),
    "may-be-old-plan": lambda f: (
        "The batch was planned again after papers were made, and these results do not say which "
        f"plan they follow. Check that the sheets had the barcode {f.batch.plan.barcode}."
    ),
    "plate-assumed": lambda f: (
        f"{f.file} does not say which plate it is of. It was taken as {f.plate.lower()}: "
        "check that."
    ),
    "strange-names": lambda f: (
        f"{f.file} was read by well, but it has names that are not this plate's {f.subject}s: "
        f"{f.rows}."
    ),
    "several-days": lambda f: (
        f"{f.file} has tests of more than one day for {f.rows}, and some may be another batch's. "
        "They were read together. Export only this batch's tests, and import those in their place."
    ),
    "could-be-pool-rerun": lambda f: (
        f"{f.file} names no samples, and would fit pool plate "
        f"{in_full(f.facts(facts.PoolPlates).numbers)} as well, "
        "which has wells without a valid result. Check that it is of the retests."
    ),
    "doubtful-read": _remark,
    "other-method": lambda f: (
        f"{f.file} holds another kind of value than the assay has for its {f.subject}s, so the "
        f"assay's rule was not used."
    ),
    "fewer-targets": lambda f: (
        f"These results are for {in_full(f.event.run.rule.target_names)} alone, not for "
        f"{f.reads}. A sample that is positive only for a target left out counts as negative."
    ),
    "no-internal-control": lambda f: (
        f"These results were called without the internal control {f.reads}, so an empty or "
        "inhibited well counts as negative."
    ),
    "control-as-target": lambda f: (
        f"{f.reads} was taken as a target, but seems to be the internal control. "
        f"Nothing else is positive in {f.tests}."
    ),
    "laxer-cutoff": lambda f: (
        f"Negative by this import's cutoff, but not by the assay's, as planned or as saved now, "
        "or by an earlier import's: "
        f"{f.tests_with_evidence}."
    ),
    "unusual-cutoff": lambda f: (
        f"Few kits have a cutoff such as {f.facts(facts.Cutoff).number:g}, and it makes these "
        f"negative: {f.tests_with_evidence}."
    ),
    "validity-unchecked": lambda f: (
        f"{f.file} has no rows for the controls, so the kit's validity rules were not checked."
    ),
    "unchecked-after-failure": lambda f: (
        "A control failed in the run before, and these results come without controls. "
        "Check that they are from a new run."
    ),
    "expired-lot": lambda f: (
        f"The kit's lot {f.facts(facts.ExpiredLot).number} expired on "
        f"{f.facts(facts.ExpiredLot).expiry}, before "
        f"{f.file or 'these results'} came in."
    ),
    "stray-signal": lambda f: (
        f"{f.file} has a signal or a result where this batch has no {f.subject}: {f.rows}. "
        "If every plate has such wells, add them to the assay's controls."
    ),
    "unchosen-target": lambda f: (
        f"The file also has signals, Ct values or calls for {f.reads}, which were not used, in "
        f"{f.tests}. Choose it as a target or as the internal control, or have the assay ignore it."
    ),
    "just-past-cutoff": lambda f: (
        f"Amplified just past the cutoff: {f.tests_with_evidence}. Dilution delays a pool, so a "
        "sample in it may be positive alone."
    ),
    "near-cutoff": lambda f: (
        f"Close to the cutoff, which is for one sample: {f.tests_with_evidence}. A pool dilutes, "
        "so a sample in it may be positive alone. Give the assay a cutoff for pools."
    ),
    "control-wells-disagree": lambda f: (
        f"The wells of {f.controls} differ widely, and by one of them these would not be negative: "
        f"{f.tests_with_evidence}."
    ),
    "wells-look-empty": lambda f: (
        f"On this shared plate, {f.tests} all read under half of the negative control, as empty "
        "wells would. Check the start well."
    ),
    "internal-control-lost": lambda f: (
        f"The internal control failed beside a positive that is too weak to explain it: "
        f"{f.tests_with_evidence}. Another disease may have been missed there."
    ),
    "called-positive-by-instrument": lambda f: (
        f"Negative by the cutoff, but positive by the instrument: {f.tests_with_evidence}."
    ),
    "late-negative-control": lambda f: (
        f"{f.plate}: a negative control amplified, though past the cutoff ({f.controls})."
    ),
    "inhibited-pool": lambda f: (
        f"The internal control came far later than the plate's usual Ct "
        f"{f.facts(facts.UsualCt).ct:.1f} in {f.tests_with_evidence}. "
        "An inhibited pool can hide a positive."
    ),
    "skipped-signal": lambda f: (
        f"{f.file} has a signal for {f.tests}, but the earlier negative result was left standing."
    ),
    "positive-overruled": lambda f: (
        f"Positive before, and negative in this rerun: {f.earlier_signals}. A well that was left "
        "empty reads as negative too."
    ),
    "earlier-signal": lambda f: (
        f"A signal before, and negative now: {f.earlier_signals}. A weak positive can come and "
        "go, and an empty well reads as negative too."
    ),
    "left-standing": lambda f: (
        f"{f.file} replaces most of an earlier file's results, but has nothing for {f.tests}, "
        "whose earlier results still stand."
    ),
    "overfull-pool": lambda f: (
        f"After a mishap, {f.tests} holds {f.facts(facts.PoolSize).size} samples, over the "
        f"validated limit of {f.facts(facts.PoolSize).limit}. "
        "It clears no one unless a person confirms it."
    ),
    "unexplained-pool": _unexplained,
    "pool-missed-a-positive": lambda f: (
        f"{f.tests_with_evidence} tested negative, but held a positive: "
        f"{in_full(f.facts(facts.Positives).ids)}. Another may have been missed there."
    ),
    "pool-too-strong": lambda f: (
        f"{f.tests_with_evidence} is {f.facts(facts.Strength).cycles:g} cycles stronger than its "
        "positive samples account for. A stronger positive in it may have been missed."
    ),
    "positive-too-strong": lambda f: (
        f"Far stronger alone than its pools allow: {f.tests_with_evidence}. "
        "Another sample may have been tested in its place."
    ),
    "follow-up": lambda f: (
        f"Follow-up: a pool's signal had no sample to explain it, so {f.samples} lost clearance "
        "and went to the retest list."
    ),
    "mishap": _mishap,
    "many-positive-pools": lambda f: (
        f"{counted(f.facts(facts.PositivePools).found, 'positive pool')}: far more than the "
        f"{f.facts(facts.PositivePools).expected:.0f} expected at "
        f"{percent(f.batch.plan.prevalence or 0)}. Check for contamination, or plan "
        "the next batch for a higher prevalence."
    ),
    "doubted-positive": lambda f: (
        f"Positive by its value, though the instrument doubts it: {f.tests_with_evidence}. "
        "Look at the curves."
    ),
    "late-amplification": lambda f: (
        f"Amplified past the cutoff, and so negative: {f.tests_with_evidence}."
    ),
    "controls-unchecked": lambda f: (
        f"The controls were not checked: {f.file} has no rows for them."
    ),
    "names-left-out": _left_out,
    "remark": _remark,
    "old-warning": lambda f: f.facts(facts.OldWarning).text,
    "pooling-rule-broken": lambda f: (
        f"The design breaks the assay's rules ({pooling_rules(f.batch.plan.assay)}) in {f.tests}."
    ),
    "pool-size-unvalidated": lambda f: unvalidated_note(f.facts(facts.PoolSize).size),
    "pools-over-limit": lambda f: (
        f"The largest pool holds {f.facts(facts.PoolSize).size} samples, over the limit of "
        f"{f.facts(facts.PoolSize).limit}. Make sure that the assay is validated for that dilution."
    ),
    "named-like-wells": _named_like_wells,
    "pools-overflow": lambda f: (
        f"{counted(len(f.seen.tests), 'pool')} would overflow: up to "
        f"{f.volumes[0]} in a well that holds {f.volumes[1]}. "
        + _volume_remedy(f, "smaller pools", "Use vessels that hold more.")
    ),
    "retests-overflow": lambda f: (
        f"A retest of {f.volumes[0]} would overflow a well that holds "
        f"{f.volumes[1]}. Plan with a smaller retest volume."
    ),
    "tubes-run-short": lambda f: (
        f"Tubes would run short: pools and a retest take {f.volumes[0]} of "
        f"{f.volumes[1]}. "
        + _volume_remedy(f, "fewer pools per sample", "Ask for more of each sample.")
    ),
}
