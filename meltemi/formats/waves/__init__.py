"""Seas in files: spectra, series of height and period, and scatter tables. `read` tells them apart."""
