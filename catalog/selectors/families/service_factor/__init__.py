"""Makers' factor tables, the list of driven machines, and the look-up that the torque families share."""

from catalog.selectors.families.service_factor.table import TABLE

__all__ = ["TABLE"]
