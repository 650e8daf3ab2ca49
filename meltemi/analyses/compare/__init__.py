"""`meltemi compare`."""
