"""The lab's own settings: its letterhead, review, and the export for its LIMS."""
