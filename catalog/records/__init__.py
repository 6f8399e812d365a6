"""Stored selections, their replay, and reports."""
