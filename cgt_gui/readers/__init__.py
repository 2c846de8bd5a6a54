"""Users' files, from bytes to reads, sample lists and designs.

`source` holds the bytes, `containers` turns them into the sheets of `cells`, `shapes` finds
series of cells there, `values` says what the cells mean, and `results` chooses among them.
"""
