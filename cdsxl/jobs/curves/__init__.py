"""Curves from quotes: one name, a grid of names, and a history."""
