"""`meltemi stability`."""
