"""The kinds of file that hold cells: text, workbooks, web pages, XML and run files."""
