"""The window: a thin front end that shows what `workflow` decides."""
