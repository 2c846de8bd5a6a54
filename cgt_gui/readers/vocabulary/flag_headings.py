"""Words that head an instrument's verdicts and flags."""

from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from cgt_gui.lab.measurements import Says
from cgt_gui.readers.vocabulary import pattern, plain, words
from cgt_gui.readers.vocabulary.headings import Heading, heading_of
from cgt_gui.readers.vocabulary.run_words import ROLE_HEADINGS


class Sort(Enum):
    """What a column of flags is for, which decides what "yes" or a strange word in it says."""

    CURVE = auto()
    COMMENT = auto()
    """Free text, in which only plain statements count."""
    ALARM = auto()
    """Yes is bad."""
    APPROVAL = auto()
    """Yes is good."""
    STATUS = auto()
    VERDICT = auto()
    SWITCH = auto()
    """The heading is the flag, and the cell says whether it is raised."""


class FlagHeading(NamedTuple):
    """What a heading says of the flags under it."""

    sort: Sort
    subject: frozenset[str] = frozenset()
    """The words that name its target, as in "N gene Result" or "Call (FAM)"."""


# The Y/N columns of Applied Biosystems, old and new, and Roche's 1/0 column.
_SWITCHES = {
    Says.NO_CURVE: "noamp, expfail, drnmin, naw, eaf",
    Says.CURVE: "ampnc",
    Says.INVALID: "badrox, nosignal, offscale, blfail, ctfail, fos, hmd, ew, bpr, baf, caf",
    Says.INCONCLUSIVE: "cpuncertain",
    Says.UNKNOWN: "noise, spike, prflow, prfdrop, hns, hrn, lme",
    # These speak of replicates or of the analysis, and ordinary negatives raise them.
    Says.NOTHING: "highsd, outlierrg, mtp, cqconf, ampscore, tholdfail, taf",
}
SWITCHES = {word: says for says, listing in _SWITCHES.items() for word in words(listing)}

# These match tidied text, and the first that does gives the sort.
_SORTS = {
    Sort.CURVE: r"""(amp|amplification|curve)\s?(status|call|result) | amplifikationsstatus
        | (statut|etat|estado)\sde?\s(l\s|la\s)?amplifica[tc]ion | amplified | amplifica[tc]ion$
        | amplifikation$""",
    Sort.ALARM: r"""flags? | flagged | failures? | failed | errors? | error(code|description)
        | warnings? | alerts? | alarms? | issues?(\ss)? | inhibit(ed|ion) | invalid | fehler
        | warnung(en)? | erreurs? | alertes? | avertissements? | errores | alertas? | avisos?""",
    Sort.STATUS: r"""c[tqp]\s(comment|kommentar) | (result|sample|well)?status(codes?|desc)?
        | (cp)?state | statut | etat | estado | zustand""",
    Sort.COMMENT: r"""comments? | notes? | remarks? | kommentare? | bemerkung(en)? | hinweise?
        | anmerkung(en)? | notiz(en)? | commentaires? | remarques? | observations?
        | comentarios? | notas? | observacion(es)?""",
    Sort.APPROVAL: r"""qc | quality | valid | validity | pass | passed | gultig(keit)? | qualitat
        | qualite | valide | validite | calidad | valido | validez""",
    Sort.VERDICT: r"""(final|reported|test)?results? | calls? | interpretations? | outcome | verdict
        | conclusion | assessment | judge?ment | decision | detected | detection$ | pos\sneg
        | qualitative | (test|end)?ergebnis(se)? | befund | beurteilung | bewertung | auswertung
        | resultats? | resultados? | interpretacion""",
}
_SORT_PATTERNS = {sort: pattern(rf"\b({listing})\b") for sort, listing in _SORTS.items()}

# With one of these, a heading is about a number, a setting, or something other than this test.
NOT_A_FLAG = pattern(
    r"""\b(expected|previous|prior|earlier|original|reference|known|true|erwartet\w*|attendu
    |esperado|date|time|by|id|name|type|unit|units|score|conf|confidence|mean|std|standard|sd
    |conc|concentration|threshold|patient|clinical|marital|vaccination|export|archive|prep|data
    |melt|tm|genotype)\b | \b(c[tqp]|ratio)\serror"""
)
# Columns that differ from well to well whatever the result: who and what, and how it was analysed.
_DESCRIPTIONS = pattern(
    r"""\b(expected|previous|prior|earlier|erwartet\w*|attendu|esperado|date|time|datum|dob|birth
    |age|sex|gender|ward|site|source|location|operator|user|by|initials|lot|volume|size|colou?r
    |tech|technician|analyst|contains|ids|group|biogroup|set\sname|members
    |target\stype|assay\s?(name|id)|quencher|task|role|index|baseline|score|conf|confidence
    |tm\s?\d?|melt|peak|temp|temperature|slope|efficiency|intercept|r2|rsq|epf|end\s?(pt|point)
    |curve\squality|rfu|d?rn|given|sd|stdev|stddev|dev|cv|var)\b
    | ^((auto|automatic|c[tqp])\s)*threshold | ^(patient|first|last|family)?\s?(id|name)$"""
)
# Under these, anything speaks against a negative, unless every negative has something.
SPEAKS_AGAINST = pattern(
    r"""\b(errors?|flags?|exceptions?|problems?|faults?|messages?)\b
    | ^((starting\s)?quantity|qty|sq|copies|viral\sload)\b"""
)
# Under these, a "No" withholds the result.
VOUCHES = pattern(
    r"""^(is\s|result\s)?(reportable|acceptable|accepted|approved|authori[sz]ed|validated|verified
    |released?|usable|reliable|evaluable|ok|freigegeben|auswertbar|verwertbar)$"""
)
AMOUNTS = pattern(r"\b(conc\w*|quantity|qty|copies|load|tit(er|re)|amount)\b")
_OF_THE_TEST = (
    *(Heading.CT, Heading.RESULT, Heading.FLAG, Heading.STEP),
    *(Heading.BOOKKEEPING, Heading.OTHER),
)
_FILLERS = words(
    """final, test, pcr, qpcr, auto, automatic, edited, overall, well, sample, pool, target, gene,
    gen, assay, ct, cq, cp, value, code, codes, description, message, check, curve, amp, run,
    instrument, software, user, of, for, de, du, del, la"""
)
INTERNAL_CONTROLS = words(
    """ic, ipc, iac, eic, ik, ci, spc, rp, rnase, rnasep, ms2, internal, interne, interno, control,
    ctrl, kontrolle, controle"""
)
_LONGEST_SUBJECT = 4


@lru_cache(maxsize=4096)
def flag_heading(heading: str) -> FlagHeading | None:
    """What stands under a heading, if that is verdicts or flags."""
    text = plain(heading)
    if text in SWITCHES:
        return FlagHeading(Sort.SWITCH)
    if text == "+/-":
        return FlagHeading(Sort.VERDICT)
    sort = next((sort for sort, found in _SORT_PATTERNS.items() if found.search(text)), None)
    if sort is None or NOT_A_FLAG.search(text):
        return None
    subject = subject_of(text)
    return FlagHeading(sort, subject) if len(subject) <= _LONGEST_SUBJECT else None


def only_describes(heading: str) -> bool:
    """Whether a column has no bearing on the result, or is a switch whose meaning we know."""
    text = plain(heading)
    is_known = heading_of(heading) not in _OF_THE_TEST or text in ROLE_HEADINGS or text in SWITCHES
    about = flag_heading(heading)
    is_worded = about is not None and about.sort is not Sort.APPROVAL
    return is_known or (_DESCRIPTIONS.search(text) is not None and not is_worded)


@lru_cache(maxsize=4096)
def subject_of(label: str) -> frozenset[str]:
    """The words of a label or heading that could name a target."""
    text = plain(label)
    for found in _SORT_PATTERNS.values():
        text = found.sub(" ", text)
    return frozenset(text.split()) - _FILLERS


def are_alike(first: frozenset[str], second: frozenset[str]) -> bool:
    """Whether two subjects name the same target, as "FAM" and "N (FAM)" do."""
    return bool(first and second) and (first <= second or second <= first)
