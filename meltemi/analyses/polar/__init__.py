"""`meltemi polar`."""
