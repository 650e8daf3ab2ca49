"""`meltemi keel`."""
