"""Bonds: their basis to CDS, and the curves that they imply."""
