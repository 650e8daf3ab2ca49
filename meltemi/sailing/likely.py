def with_likely_band(d, *a):
    return d
