"""From a batch to printed pages, workbooks and CSV."""
