"""The `cgt` command: a thin front end that prints what `workflow` decides."""
