"""A book of trades: its value and risk, scenarios, carry, profit and loss, and hedges."""
