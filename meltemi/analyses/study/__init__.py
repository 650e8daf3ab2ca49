"""`meltemi study`."""
