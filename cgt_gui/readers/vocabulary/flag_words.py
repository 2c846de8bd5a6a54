"""Words that stand beside a value, in a column of verdicts, flags or comments."""

from cgt_gui.lab.measurements import Says
from cgt_gui.readers.vocabulary import pattern, words

PLACEHOLDERS = words("-, --, ---, ., none, keine, kein, aucun, aucune, ninguno, ninguna, cpsnormal")
NOT_APPLICABLE = words("n/a, na, nan, not applicable, entfallt, sans objet, no aplica")
SILENT = PLACEHOLDERS | NOT_APPLICABLE
# A failure to most instruments, but what Mic calls a flat curve. Only the lab can say which.
FAILED_OR_FLAT = words("excluded")
UNDETERMINED = words("undetermined, undet, undeterm, und, unbestimmt")

# Codes that only a column of statuses or flags has: Roche's, and Applied Biosystems' newer ones.
CODES = {
    ">": Says.CAPPED,
    "cpslarge": Says.CAPPED,
    "<": Says.CURVE,
    "cpssmall": Says.CURVE,
    "e": Says.NOTHING,
    "low amp score positive": Says.CURVE,
    "low cq conf positive": Says.CURVE,
}
# On every well this only means a kit with no reference dye. On a few, it means empty wells.
HARMLESS_THROUGHOUT = words("low passive reference")

# All that follows matches tidied text.
_GOOD = r"""(ok|okay|pass|passed|valid|good|normal|success|successful|succeeded|complete|completed
    |done|finished|accepted|approved|released|reviewed|final|analy[sz]ed|tested|measured|included
    |in\srange|i\so|in\sordnung|gultig|bestanden|fertig|abgeschlossen|freigegeben|valide|conforme
    |reussi|termine|bon|valido|valida|correcto|aprobado|aceptado|completado|bien)"""
_CONTROL = r"""((blocked\sipc|neg|negative|pos|positive|no\stemplate|extraction)\s?(control|ctrl)
    |(negativ|positiv)e?\s?kontrolle|(controle?|temoin)\s(negati|positi)(f|vo)
    |control|ntc|nc|pc|nac|nrt|standard|std|calibrator|blank)"""
_INTERNAL = r"(ic|ipc|spc|internal\scontrol)"
HARMLESS = pattern(
    rf"""^((qc|test|run|result|{_INTERNAL}|{_CONTROL})\s)?{_GOOD}$ | ^{_CONTROL}(\s\d+)?$
    | ^{_INTERNAL}\s(detected|positive|present)$ | extrapolated\sconc
    | ^(no|not|keine?|ohne|aucune?|sans|pas\sde?|sin)\s(qc\s|quality\s)?(flags?|flagged|errors?
    |issues?|warnings?|failures?|problems?|inhibit(ed|ion)|contamination|fehler|erreurs?|errores)
    (\s(found|detected))?$"""
)

_NOT = r"(not|non|no|nicht|pas)"
# What even a comment may plainly say. The first that is found counts.
STATEMENTS = {
    Says.INVALID: pattern(
        rf"""\b({_NOT}\s(been\s)?(tested|run|done|loaded|pipetted|added|measured|analy[sz]ed|valid
        |getestet|gemessen|durchgefuhrt|auswertbar|pipettiert|testee?|analysee?|realisee?
        |effectuee?|valide|analizad[oa]|realizad[oa]|probad[oa]|procesad[oa]|valid[oa])
        |untested|invalid[eoa]?|ungultig|fail|failed|failure|error|aborted|inhibit(ed|ion)|omitted
        |excluded|rejected|insufficient|qns|evaporated|evaporation|contaminated|leaked|spilled
        |no\s(sample|result|signal|data|template\sadded)|empty\swell|well\s(was\s|is\s)?empty
        |(sample|tube)\smissing|missing\s(sample|tube)|fehlgeschlagen|\w*fehler|inhibiert
        |keine\sprobe|kein\sergebnis|echec|echoue|erreur|inhibe|insuffisant|pas\sd\sechantillon
        |fallid[oa]|fallo|inhibid[oa]|insuficiente|sin\s(muestra|resultado))\b
        | ^(empty|missing|leer|vide|vacio)$"""
    ),
    Says.INCONCLUSIVE: pattern(
        r"""\b(inconclusive|equivocal|indetermin(ate|ee?|ad[oa])|borderline|doubtful|uncertain
        |unconfirmed|presumptive\spos\w*|multi\s?ct|(needs?|please|to|must)\s(be\s)?(repeat|retest|rerun)(ed)?
        |(repeat|retest|rerun)\s(needed|required)|(late|weak|atypical)\s(curve|amplification)
        |grenzwertig|fraglich|unklar|nicht\seindeutig|wiederholen|douteux|equivoque
        |non\sconcluant|a\srefaire|dudos[oa]|no\sconcluyente|inconcluso|repetir)\b"""
    ),
    Says.CAPPED: pattern(r"\blate\scp\scall"),
    Says.CURVE: pattern(r"\bearly\scp\scall"),
}
FAILURE = STATEMENTS[Says.INVALID]
# A comment that explains why the sample is here says nothing of this well.
ABOUT_THE_PAST = pattern(
    r"""^(repeat|retest|rerun|wiederholung|reprise|repeticion)\s
    (of|after|from|von|nach|wegen|de|du|apres|tras)\b
    | ^(previous|earlier) | ^(from|aus)\s(\w+\s)?pool"""
)
ORDINARY_NOTES = words("repeat, retest, present, inc, inv, det")

NO_CURVE = pattern(
    rf"""^({_NOT}|keine?|pas\sd|sans|sin)\s?
    (amp|amplif\w+|c[tqp]|curve|kurve)(\sdetected)?$"""
)
CURVE = pattern(r"^(amp|amplifi(ed|cation|kation|ziert|ee?|cacion|cad[oa]))$")
# The shape of a curve that rose, unless that is denied.
RISING = pattern(
    r"(?<!non\s)(?<!not\s)(?<!no\s)\b(sigmoid\w*|s\sshaped?|exponential|rising|amplified)\b"
)

NEGATIVE = pattern(
    rf"""\b({_NOT}\s?(detect(ed|ee?|ad[oa]|able)|reacti(ve|f|vo)|nachgewiesen|nachweisbar|reaktiv)
    |no\s(target|se)\s(detected|detecta)|undetect(ed|able)|(pdc)?neg(ati(ve?|f|v[oa]))?
    |absen(t|ce)|ausen(te|cia))\b"""
)
POSITIVE = pattern(
    r"""\b((pdc)?pos(iti(ve?|f|v[oa]))?|detect(ed|ee?|ad[oa])|reacti(ve|f|vo)|presen(t|ce|te|cia)
    |nachgewiesen|reaktiv)\b"""
)
# A negative may name its analyte and stay plain. This matches words as they are written.
ANALYTE_CODE = r"\w*\d\w*|[A-Z]{1,4}|[A-Za-z][a-z]*[A-Z][a-z]*[A-Z]?"
BESIDE_A_NEGATIVE = words(
    """for, fur, pour, para, target, result, gene, rna, dna, virus, sars, cov, covid, flu,
    influenza, ebola, norovirus, chlamydia, strep, rif, resistance, valid, ok, ntc, r, eff"""
)
HEDGES = words(
    """not, non, no, pas, low, weak, late, but, or, if, poss, prob, possibly, probably, likely,
    maybe, presumptive, presumed, preliminary, provisional, false, redo, repeat, qc, lod, err, inh,
    rpt, rep, inv, inc, eqv, pend"""
)
HEDGE_ENDINGS = ("ly", "ed", "ble", "ive", "ful", "line", "ect")
# A part of a verdict that says more of a positive, and leaves it one whatever it says.
ABOUT_A_POSITIVE = pattern(r"resist[ae]n")
NUMBER = pattern(r"(?<![\w-])\d")
# How strong a positive is.
GRADES = pattern(r"\b(very|low|medium|high|trace|weak|strong)\b")
