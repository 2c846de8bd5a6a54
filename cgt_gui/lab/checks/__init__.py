"""Every check, each beside its code, severity, reach and remedies."""
