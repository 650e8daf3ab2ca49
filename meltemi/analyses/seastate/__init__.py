"""`meltemi seastate`."""
