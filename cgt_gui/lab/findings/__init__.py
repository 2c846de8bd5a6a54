"""What a person should know about a plan, a run or a batch, as facts."""
