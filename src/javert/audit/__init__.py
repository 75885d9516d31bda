"""The commands by which a run is checked: check, explain, export, verify and compare."""
