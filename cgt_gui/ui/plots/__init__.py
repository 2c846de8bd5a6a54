"""The Plots tab. Only `subject` may be imported at start-up: pyqtgraph is slow to load."""
