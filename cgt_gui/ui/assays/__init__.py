"""Editing assays and their rules."""
