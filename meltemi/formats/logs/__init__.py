"""Instrument logs, streamed into one-minute means. No reader looks at a position."""
