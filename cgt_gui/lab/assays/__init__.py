"""Assays, as their kits' inserts give them."""
