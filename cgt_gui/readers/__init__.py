"""From a file's bytes to cells, and from cells to reads, sample lists or designs."""
