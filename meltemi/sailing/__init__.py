"""Sailing a yacht that is already built, in flat water or in a sea: what polars and sea states share."""
