"""One SQLite file that holds the append-only history of each batch."""
