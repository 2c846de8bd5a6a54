"""Documents onto pages, for the printer and for PDF alike. Lengths are in points."""
