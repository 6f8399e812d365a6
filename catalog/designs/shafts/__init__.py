"""Shafts on two bearings: their loads, strength, stiffness, bearings and key."""
