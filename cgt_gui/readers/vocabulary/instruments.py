"""How instruments write a Ct that they do not have, and how to tell their exports."""

from cgt_gui.readers.vocabulary import pattern, words

# Instruments that leave a negative's Ct blank. Two headings of one entry mark such an export.
BLANK_NEGATIVES = {
    "Bio-Rad": words(
        "fluor, content, cq, biological set name, starting quantity sq, sq, set point"
    ),
    "Roche": words("include, included, color, cp, crossingpoint, standard, statuscodes, epf"),
    "Rotor-Gene": words("color, colour, ct comment, % var, rep ct, rep ct std dev"),
    "Illumina": words("assay role, baseline setting, threshold setting, cq threshold"),
    "Mic": words("cq, efficiency r², efficiency, r²"),
    "Eppendorf": words("ct dev sybr, amount sybr, ct dev fam, amount fam, target sybr, target fam"),
}
# Applied Biosystems writes "Undetermined", so its blanks are never negatives.
WORDED_NEGATIVES = words("task, quencher, detector, detector name")
ROTOR_HEADINGS = words("ct comment, % var, rep ct, rep ct std dev")

# Instruments that write -1 for no amplification: all the headings of one entry, or a stamp.
MINUS_ONE_HEADINGS = {
    "Abbott m2000": words("ct, fcn, mr"),
    "Mic": words("cq, efficiency, r²"),
}
MINUS_ONE_STAMP = pattern(
    r"\bm2000 | \.micrun | \bmic\s?q?pcr | bio\s?molecular\ssystems | ^start\sworksheet"
)

# In RDES, as in RDML, -1 is a Cq that could not be worked out.
RDES_HEADINGS = words("well, sample, sample type, target, target type, dye, cq")

# The results in an .eds count wells from 0, and give the last cycle for no amplification.
RUN_FILE_HEADINGS = words("well, sample name, detector, task, ct, avg ct")

# The column that an instrument reports, among others like it, by the headings of its table.
REPORTED_CT = {"cn": words("cn, ct, fcn, mr")}

# Roche gives a late curve the number of the fifth cycle from the end, and marks it ">".
CAPPING_HEADING = pattern(r"\b(cp|crossing\s?point|statuscodes|epf)\b")
CAPPING_STAMP = pattern(r"light\s?cycler | \broche\b | \blc\s?(96|480)\b | selected\sfilter")

# A plate reader that heads its list so counts the plates itself, from 1.
PLATE_COUNTER_HEADINGS = words("plate, repeat")
