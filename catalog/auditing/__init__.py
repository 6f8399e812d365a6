"""Tells which stored selections and designs no longer stand."""
