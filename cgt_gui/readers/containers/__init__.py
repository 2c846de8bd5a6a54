"""The kinds of file that hold cells: delimited text, and Excel workbooks new and old."""
