"""Widgets that know nothing of the store, and stand alone."""
