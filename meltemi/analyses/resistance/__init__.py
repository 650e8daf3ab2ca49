"""`meltemi resistance`."""
