"""The program version, which every result records."""

__version__ = "1.1.0"
