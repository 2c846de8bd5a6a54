"""Results on their way in: the import preview, and entry by hand."""
