"""Where a batch stands, worked out from its plan and its history."""
