"""Words in the titles, labels and preambles around a table. These match text as it is written."""

from cgt_gui.readers.vocabulary import pattern

SIGNAL = pattern(
    r"""absorb | fluoresc | luminesc | wavelength | optical\sdensity | extinktion | photometr
    | raw\sdata | (?<![a-z])(od|o\.d|abs|rfu|rlu|cps|lum|signal|a[3-7]\d\d)(?![a-z]) | \d\s?nm\b"""
)
# A plate reader's unit, and a heading of amounts. Neither stands over Ct values.
COUNTS = pattern(r"\((cps|rlu)\)")
AMOUNT = pattern(r"^\W*(conc|concentration|quantity|copies)\W*$")
# Words of SIGNAL that a table of Ct values may have over it too.
VAGUE_SIGNAL = pattern(r"raw\sdata")
# A cell that is nothing but a plate reader's mode, as opposed to a note that mentions one.
READING_MODE = pattern(
    r"""^(measurement\s)?(absorbance|fluorescence|luminescence|optical\sdensity|wavelengths?|od|rfu|rlu)
    (\s(top|bottom|reading|endpoint|intensity))*([\s:(]*\d{3}\s?(nm)?\)?)?:?$"""
)
VALUE = pattern(r"^(raw\s)?(values?|reading|measurement|wert|messwert)$")

LAYOUT = pattern(
    r"""layout | plate\s?map | ^map\b | belegung | ^conc/dil | ^dilutions?(\sfactors?)?:?$
    | ^(well|sample|pool)s?[\s_]?(ids?|names?|numbers?|no\.?)?:?$ | ^(content|name|id)s?:?$
    | ^standard\sconcentrations? | ^measurement\stime"""
)
CALCULATED = pattern(
    r"""\b(blank(ed)?|mean|avg|average|median|sum|sd|stdev|cv|ratio|diff|fit|slope|sq|rq|qty|log
    |dil|max|min|vmax|lagtime|s/p|s/n|s/co|dose|titre|titer|amount|copy|copies|d*c[tqp])\b
    | differen | delta | [Δ∆] | calc | correct | subtract | conc | dilut | normali | reduc
    | quantit | percent | % | \b[mnpuµ]g/ | crosstalk | r-squared | pathlength | mittelwert
    | meanv | meanr | adjr | \b[2-9]\d\d\s?(nm)?\s?-\s?(od|a)?[2-9]\d\d\b(?!\))"""
)
# What replicates have in common, also those that did not amplify.
STATISTIC = pattern(
    r"""\b(mean|avg|ave|average|median|mittelwert|mw|delta|d+c[tq]|rq)\b | [Δ∆] | ^rep\.\s(?!\d)
    | (c[tqp]|concentration)\serr"""
)
# The first cell of a row under or amid a list that is no well's result.
SUMMARY = pattern(
    r"""^\W*(mean|avg|average|median|mittelwert|sd|st\.?\s?dev|cv|min|max|sum|total|count|slope
    |y.intercept|r\W?2|cut.?off|threshold|(delta\s)?rn|d+ct)\b(?![-_/]\w)"""
)
PLACE_IN_A_NOTE = pattern(r"(?<![\w.-])(pool\s?\d+ | [a-p][0-2]?\d)(?!\d | \s?[-:.]+\s?[a-p]\d)")
VALUE_IN_A_NOTE = pattern(
    r"\bc[tqp]\W{0,3}(\d\d([.,]\d+)?) | (?<!not\s)\b(pos|positive?|detected)\b"
)
OF_THE_SET_UP = pattern(r"control | kontrolle | standard | calibrat | offset | position | [\\/]")
# Sections that repeat wells whose measurements stand elsewhere in the file.
RESTATEMENT = pattern(
    r"^group: | \bmelt(ing)?\s(curve|analysis|peak|data) | dissociation | amplification\sdata"
)
SATURATION_FLAGS = pattern(r"^saturated\b")

# "Label: BCA", or "Name" with the label in a later cell, some way above the values.
LABEL_LINE = pattern(r"^(?:label|name)(?:\s*:\s*(.*))?$")
NOT_A_TITLE = pattern(
    r"""^(actual\s|meas\.\s)?temp | ^(start|end)\stime | ^(date|time|barcode)\b
    | ^\d+[-/.]\d+[-/.]\d+ | ^~end | ^[-=_*\s]+$"""
)
PLAIN_TITLE = pattern(r"^\[?(results?|data|text|(sheet|tabelle|feuil|hoja)\s?\d*|\d)\]?:?$")
PLATE_TITLE = pattern(r"^plate\s?\#?\d+$")
# Section titles that name the target; the last group that matches is the name.
TARGET_TITLES = (
    pattern(r"cycling\s[a-z]\.\s?(.+?)(?:\s\((?:page\s\d+|(.+))\))?$"),
    pattern(r"(?:selected|active)\sfilters?:\s*(.+)$"),
    pattern(r"^(?:target|gene|detector|dye|fluor|channel)(?:\sname)?\s*[:=]\s*(.+)$"),
    pattern(r"\bdye\s\[(.+)\]"),
    pattern(r"analysis\s-\scycling\s(?:-\s)?(.+?)(?:\sresults?)?$"),
)

SECTION_MARK = pattern(r"^(\[(?!conc)[a-z\s]+\]|~end)$")
REMARK = pattern(r":(\s|$) | (\S+\s){4}")
TEMPERATURE = pattern(r"temp | °")
# What may stand left of a grid's row that has no letter: a temperature or a time.
MARGIN_NOTE = pattern(r"^(nan | [-\d\s.,:]+(°?\s?c)?)$")

KINETIC = pattern(r"^(start\s)?kinetic\b | ^spectrum$")
DURATION = pattern(r"^(\d+([.,]\d+)?\s?(s|sec|min|h)\b\s?)+$ | ^\d+:\d\d(:\d\d)?$")
TIME_POINT = pattern(
    r"""\b(cycle|time\s?point|interval)(\snr\.?)?[\s:]*\d+ | read\s?\#\d+ | \b\d+\s(h|min)\b.*
    | ^time(\s\[s\])?[\s:]+\d+(?![:\d]) | ^t\s?=\s?\d+"""
)

READER_STAMP = pattern(
    r"software\sversion | serial | ^\#\#blocks | ^application: | test\s(run|name) | ^plate\sinfo"
)
ROTOR_STAMP = pattern(
    r"""rotor-?\s?gene | corbett | \.rex$ | cycling\sa\. | \.micrun | \bmic\s?pcr
    | ^rotor$ | ^start\sworksheet | ^cycling\s.*result"""
)
PLATE_SIZE = pattern(r"^\W*(?:block|plate)\s?(?:type|size|format)\b.*?(?<!\d)(96|384)(?!\d)")

# The line that opens a block of SoftMax Pro, and the places of its fields.
BLOCK_OPENING = "plate:"
BLOCK_NAME = 1
BLOCK_WAVELENGTHS = range(15, 17)
BLOCK_ROWS_AFTER_WAVELENGTHS = 5

OWN_BATCH_LABELS = ("Pooling batch", "Retest batch")
# The other sheets of our own workbooks: their first cell, their headings, and a plate map's wells.
OWN_SUMMARIES = (
    "Pooling sheets for",
    "Retest list for",
    "Report for",
    "Provisional report for",
    "Corrected report for",
)
OWN_LISTS = (
    ("Pool", "Well", "Volume", "Samples"),
    ("Pool", "Volume", "Samples"),
    ("Tube", "Sample ID", "Wells"),
    ("Tube", "Sample ID", "Rack", "Wells"),
)
OWN_WELL = pattern(r"^(pool\s\d+|(negative|positive)\scontrol)$")
