"""Users' files, from bytes to reads, sample lists and designs.

`source` holds the bytes, `containers` turns them into the sheets of `cells`, `shapes` finds
series of cells there, and `choice` picks those with results. `attaching_flags` adds the
instrument's words about them, `leftovers` accounts for the rest of the file, and `values` says
what the cells mean. What stays `unclear` is left to the assay. `results` goes through it all.
"""
