"""From a file's reads to a run that a batch can take: the rule, placing, calling, recording."""
