"""The program version, which every result records."""

__version__ = "1.0.0"
