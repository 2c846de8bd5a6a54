"""At the bench: guided pipetting, and the files for its machines."""
