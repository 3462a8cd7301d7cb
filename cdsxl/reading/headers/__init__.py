"""The one route to a table's columns: find the header, orient the table, map the columns, and raise the doubts."""
