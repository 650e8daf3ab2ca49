"""Many designs in one run: what keel searches and studies share."""
