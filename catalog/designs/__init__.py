"""Whole machines: load models and parts that refer to each other's outputs."""
