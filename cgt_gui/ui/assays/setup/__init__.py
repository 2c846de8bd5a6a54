"""Setting up a test, in four steps."""
