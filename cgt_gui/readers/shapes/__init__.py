"""The shapes that results take on a sheet. Each finds `Series`, and interprets no value."""
