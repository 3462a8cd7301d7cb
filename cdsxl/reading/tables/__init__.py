"""A file for each kind of table other than quotes: its roles, its own rules, and its records."""
