"""The mathematics of conservative two-stage group testing, in numpy alone."""
