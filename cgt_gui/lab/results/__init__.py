"""From a file's values to verdicts: place, call, combine, judge."""
