"""The open batch: its steps, its plates and its samples."""
