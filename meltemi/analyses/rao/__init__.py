"""`meltemi rao`."""
