"""What is stored of a batch: its plan, its events, and the values that they hold."""
