"""Tables of quotes: a file for each layout, and then what names, dates and checks their curves."""
