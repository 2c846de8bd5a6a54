"""A paired study's outcome in words, the same on screen and in its record."""

from cgt_gui.lab.assays.validation import ENOUGH_POSITIVES, ENOUGH_WEAK, Validation
from cgt_gui.pooling.dilution import ct_delay
from cgt_gui.pooling.prevalence import interval
from cgt_gui.wording import counted, percent

_USUAL_AGREEMENT = 0.85
_ODD_SHIFT = 1.5


def study_facts(study: Validation) -> list[tuple[str, str]]:
    positives, detected = len(study.positives), len(study.detected)
    low, high = interval(detected, positives)
    shift = "none amplified" if study.shift is None else f"{study.shift:.2f} cycles on average"
    up_to = f", up to Ct {study.cutoff:g}" if study.cutoff else ""
    return [
        ("Pool size", counted(study.pool_size, "sample")),
        ("Positive alone", f"{positives:,} of {counted(len(study.pairs), 'sample')}{up_to}"),
        ("Found in a pool", f"{detected:,} of {positives:,}"),
        (
            "Agreement",
            f"{percent(study.agreement)} (95% interval {percent(low)} to {percent(high)})",
        ),
        ("Shift", f"{shift}; dilution alone gives {ct_delay(study.pool_size):.2f}"),
        ("Weak positives", f"{study.weak:,}, from Ct {study.weak_from:g}"),
    ]


def study_warnings(study: Validation) -> list[str]:
    """Why the study may say less, or worse, than it seems to."""
    positives, warnings = len(study.positives), []
    if study.agreement < _USUAL_AGREEMENT:
        warnings.append(
            f"These pools lost {positives - len(study.detected):,} of {positives:,} positives. "
            "Try smaller pools."
        )
    if positives < ENOUGH_POSITIVES:
        warnings.append(
            f"The study has {counted(positives, 'positive')}: fewer than {ENOUGH_POSITIVES}, "
            "which is too few to rely on. Test more."
        )
    if study.weak < ENOUGH_WEAK * positives:
        warnings.append(
            f"Few positives are weak: {study.weak:,} of {positives:,} have a Ct of "
            f"{study.weak_from:g} or more. Those are the ones that pools lose, so add more, until "
            "they are a quarter."
        )
    if study.too_late:
        warnings.append(
            f"{counted(study.too_late, 'pool')} amplified too late to be retested under this "
            "cutoff, so a batch would find fewer positives than the agreement says."
        )
    if study.shift is not None and abs(study.shift - ct_delay(study.pool_size)) > _ODD_SHIFT:
        warnings.append(
            "The shift is far from what dilution gives. Check the pool size, and which column "
            "holds the pools' values."
        )
    return warnings
