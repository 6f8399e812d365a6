"""Connections, tables and the reading of parts."""
