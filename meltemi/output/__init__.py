"""What every result shares: its attributes, its netCDF file and its page."""
