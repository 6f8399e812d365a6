"""Calculation sheets and bills: what a checker signs and a buyer orders from."""
