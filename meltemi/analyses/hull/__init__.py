"""`meltemi hull`."""
