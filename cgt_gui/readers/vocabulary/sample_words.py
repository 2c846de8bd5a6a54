"""Words in sample lists and rack scanners' files."""

from cgt_gui.readers.vocabulary import pattern, words

_SAMPLE = r"""(sample|specimen|tube|vial|swab|serum|pool|accession|lab|laboratory|proben?|labor
    |echantillon|prelevement|muestra|amostra|campione|monster|probki|prov)"""
_ID = r"""(id|identifier|identifiant|identificador|identification|code|codigo|codice|bar\s?code
    |name|nom|nombre|nome|naam|no|nr|n|num|number|nummer|numero|numer|label|ref|reference|kennung
    |bezeichnung)"""
_OF_ANOTHER_THING = r"""^(?!.*(\d | \b(type|rack|box|plate|well|position|count|total|result|site
    |owner|kit|lot|control|previous|parent|instrument|operator|user|run|batch|method)\b))"""
# These match tidied text: "blood_sample_id" or "Código de la muestra", then "Ear tag" or "Label".
LONG_ID_HEADING = pattern(
    rf"{_OF_ANOTHER_THING}.*({_SAMPLE}\s?{_ID}\b | \b{_ID}\s(\w+\s){{0,2}}{_SAMPLE}\b)"
)
ANY_ID_HEADING = pattern(rf"{_OF_ANOTHER_THING}.*(\b({_ID}|{_SAMPLE}|tag)\b | nummer$ | marke$)")
POOL_HEADING = pattern(r"pool(?!ed)")

# From the surest sign of the ID column to the weakest. They match tidied text.
ID_HEADINGS = (
    pattern(
        r"""^(sample|specimen|tube|vial|accession|lab|proben?|labor|echantillon|muestra)
        \s?(id|ids|identifier|code|barcode)$ | ^(2d\s?)?bar\s?codes?$ | ^2d\s?code$
        | ^accession(\s?(no|nr|number))?$"""
    ),
    pattern(
        r"""^(sample|specimen|lab|proben?|labor|echantillon|muestra)s?(\s?(name|no|nr|number|nummer))?$
        | ^(ids?|identifier|code)$"""
    ),
    pattern(r"^(patient|subject|participant|animal|case|order)\s?(id|no|nr|number)?$ | ^tubes?$"),
    LONG_ID_HEADING,
    pattern(r"^names?$"),
)
# A line without digits that has one of these is a heading or a title, and no sample.
HEADING_WORD = pattern(
    r"""\b(ids?|samples?|specimens?|barcodes?|tubes?|swabs?|list|names?|numbers?|codes?|patients?
    |batch|proben?\w*)\b"""
)
RACK = pattern(r"^(rack|box|plate|tray)\s?(id|barcode|code|name|no|nr|number)?$")
POSITION = words(
    """position, pos, well, well position, well id, location, tube position, tubeposition,
    rack position, position in rack, slot, cell, locationcell, platz"""
)
ROW = words("row, tube row, locationrow, reihe")
COLUMN = words("col, column, tube column, locationcolumn, spalte")
RUNNING_NUMBER = words("no, nr, #, number, n, index, lfd nr")


EMPTY_PLACE = words("no tube, notube, empty, no_tube, leer")
UNREAD_TUBE = words(
    "no read, noread, decode failure, code not ok, not read, unreadable, read error, no code"
)

# These match text as it is written.
RULED_LINE = pattern(r"^[-=_*+|`\s]{3,}$")
PAGE_FURNITURE = pattern(
    r"""^\W*(page|seite|p[aá]gina)\s\d+(\s?(of|von|de|sur|/)\s?\d+)?\W*$ | ^-\s?\d+\s?-$
    | ^\d+\s(of|von)\s\d+$ | ^\W+ende?\W*$ | ^\W*ende?\s(of|der|des)(\s[^\W\d]+){1,3}\W*$
    | ^(printed|exported|generated|created|gedruckt|erstellt|imprimé|impreso)
    (:|\s(on|by|at|am|von|le|el)\b|\s\d)"""
)
_COUNTED = """rows, records, samples, specimens, tubes, items, entries, results, zeilen, proben,
    datensätze, einträge, lignes, échantillons, filas, registros, muestras"""
_A_COUNTED = "|".join(f"{word}?" for word in _COUNTED.replace(",", " ").split())
ROW_COUNT = pattern(
    rf"""^\W*\d+\s({_A_COUNTED})\b | ^({_A_COUNTED}|n)\s?[:=]\s?\d+$
    | ^(number|no\.?|nombre|n[uú]mero)\s(of\s|de\s|d['’])({_A_COUNTED})\b"""
)

# All the words of a row that sums up others.
TOTALS = words("total, totals, subtotal, count, sum, summe, gesamt, insgesamt, anzahl, totale")
ALSO_NAMES = words("min, max, sd, se, sem, cv")
STATISTICS = ALSO_NAMES | words(
    """mean, average, avg, median, stdev, stddev, dev, deviation, minimum, maximum, mittelwert,
    durchschnitt, standardabweichung, moyenne, promedio"""
)
SUMMARY_WORDS = (TOTALS | STATISTICS | words(_COUNTED)) | words(
    """row, record, sample, specimen, tube, item, result, pool, pools, patients, animals, swabs,
    number, no, nombre, numero, n, of, in, the, all, der, de, d, grand, overall, selected, affected,
    returned, found, listed, exported, received, tested, positive, positives, negative, negatives,
    std, st, standard, ct, cq, value, values, shift, age, volume"""
)
