"""The wizard that plans a new batch."""
