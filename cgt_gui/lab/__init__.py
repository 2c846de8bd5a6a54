"""Plates, samples, assays and calls; a batch, and the state that follows from its history."""
