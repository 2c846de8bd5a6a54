"""Plates and racks: their formats, and what stands in each well."""
