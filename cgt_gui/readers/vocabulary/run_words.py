"""Words with which a file speaks of itself: its batch, its plate and its controls."""

from functools import lru_cache

from cgt_gui.lab.measurements import Call
from cgt_gui.readers.vocabulary import pattern, plain, words

_PLATE = r"(?:(?:retest|pool|pcr|assay)\s)?(?:plate|platten?|plaque|placa)"
_RUN = r"""(?:(?:pooling|retest)\s)?
    (?:batch|run|experiment|worklist|lauf|versuchs?|serie|experience|lote|corrida|experimento)"""
_NUMBER = r"(?:no|nr|n|num|number|nummer|numero)"


def _titled(thing: str, title: str) -> str:
    """An expression for "Plate", "Plate name", "Plattenname" and "Nom de la plaque"."""
    return rf"^(?:{thing}(?:\s?{title})?|{title}\s(?:(?:de|du|del|la|l|d)\s)*{thing})$"


# These match the tidied heading of a column, or the first half of a line such as "Plate: 2".
_NAME = rf"(?:id|name|nom|nombre|{_NUMBER})"
PLATE_KEY = pattern(_titled(_PLATE, _NAME))
LABEL_KEY = pattern(
    _titled(f"(?:{_PLATE}|{_RUN})", rf"(?:{_NAME}|bar\s?code|code|codigo|id\sstacker)")
)
BARCODE_KEY = pattern(r"^bar\s?code$")
FILE_KEY = pattern(
    r"""^((experiment|run|original|data|document)\s)?(file|datei|document)\s?(name|path)?$
    | ^(nom\sdu\s)?fichier$ | ^(nombre\sdel?\s)?archivo$"""
)

# Not the time of sampling, of export or of printing, which says nothing of the test.
_TIME = r"""(?:date\s?(?:and\s)?time|date|day|time\s?stamp|time|datum(?:\s(?:uhr)?zeit)?
    |(?:uhr)?zeit|zeitpunkt|(?:date\s(?:et\s)?)?heure|fecha(?:\s(?:y\s)?hora)?|hora)"""
_TESTING = r"""(?:(?:test|run|analysis|assay|result|measurement|analysen?|mess|lauf)\s?)?
    (?:start|end|finish|completion|debut|fin|inicio|test|testing|analyse|analisis|prueba)?"""
_DONE = "started|finished|completed|ended|tested|analy[sz]ed|measured|performed|resulted"
TIME_KEY = pattern(
    rf"""^(?: {_TESTING}\s?{_TIME} | {_TIME}\s(?:(?:of|de|du|d|l|la)\s)*{_TESTING}
    | (?:{_TIME}\s)?(?:(?:test|run)\s)?(?:{_DONE})(?:\s(?:at|on|{_TIME}))?
    | (?:(?:test|run)\s)?(?:start|end) )(?:\s(?:utc|local))?$"""
)

# These match tidied text. Longer numbers are barcodes.
PLATE_NUMBER = pattern(rf"^(?:p\s?|{_PLATE}\s?(?:{_NUMBER}\s?)?)?(\d{{1,3}})(?:\s0)?$")
WORDED_PLATE = pattern(rf"^{_PLATE}\s?(?:{_NUMBER}\s?)?\d+$")
NO_LABEL = words("na, n/a, none, -, untitled, unknown, plate") | {""}

ROLE_HEADINGS = words(
    """task, content, type, sample type, sampletype, well type, role, assay role, sample role,
    control type, test type, typ, probentyp, probenart, inhalt, aufgabe, tache, contenu,
    type d'echantillon, tipo, tipo de muestra, tarea, contenido"""
)
_CONTROL = r"(control|ctrl|ctl|kontrolle|controle|temoin)"
_NEGATIVE, _POSITIVE = r"(neg|negati(ve?|f|vo))", r"(pos|positi(ve?|f|vo))"
_CONTROLS = {
    call: pattern(rf"^({short} | ({_CONTROL}\s?)?{word}(\s?{_CONTROL})?)(\s?\d+)?$")
    for call, word, short in (
        (Call.NEGATIVE, _NEGATIVE, r"ntc | nc | nk | nec | no\stemplate(\scontrol)?"),
        (Call.POSITIVE, _POSITIVE, r"ptc | pc | pk | positive\stemplate\scontrol"),
    )
}
REFERENCE_ROLE = pattern(
    rf"\b({_CONTROL}|std|standard|blank|cal|calibrator|nrt|nac|blocked\s?ipc)\b"
)
_STANDARD = pattern(r"(std|standard|cal|calibrator|blank|blk|nrt)\s?[a-h]?\d*")


def is_named_as_standard(name: str) -> bool:
    return _STANDARD.fullmatch(plain(name)) is not None


@lru_cache(maxsize=4096)
def control_in(role: str) -> Call | None:
    """What a well of this role should give; None for samples, standards, blanks and the like."""
    word = plain(role)
    return next((call for call, roles in _CONTROLS.items() if roles.match(word)), None)
