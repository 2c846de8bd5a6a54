"""Users' files, from bytes to reads, sample lists and designs.

`source` holds the bytes, `containers` turns them into the sheets of `cells`, `shapes` finds
series of cells there, `choice` picks those with results, `flagging` adds the instrument's words
about them, `leftovers` accounts for the rest of the file, `values` says what the cells mean, and
`results` takes a file through it all.
"""
