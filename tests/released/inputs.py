"""The tables and helpers that the record's calls name. All illustrative. A change here needs the record remade."""

import datetime as dt

import numpy as np
import pandas as pd

T = "2026-05-07"
NA = -2146826246  # an #N/A cell, as COM sends it
CURVE = [[1, 0.97, 50], [2, 0.94, 77], [5, 0.86, 125]]
LONGER = [[0.5, 0.99, 40], *CURVE, [10, 0.7, 140]]
INVERTED = [[1, 0.97, 900], [5, 0.86, 100]]
QUOTES = [["1Y", 50], ["5Y", 90]]
SWAPS = [["6M", 0.037], ["1Y", 0.036], ["2Y", 0.035], ["5Y", 0.036], ["10Y", 0.039]]
FACTORS = [["2027-05-07", 0.965], ["2031-05-07", 0.84], ["2036-05-07", 0.68]]
GRID = [["Name", "1Y", "5Y", "Recovery"], ["Alpha", 35.5, 70, 0.4], ["Beta", 210, 427, 0.25]]
TRADES = [
    ["Name", "Side", "Notional", "Maturity", "Coupon"],
    ["Alpha", "Buy", 10_000_000, "2030-12-20", 100],
    ["Beta", "Sell", 5_000_000, "2029-06-20", 500],
]
START = "2026-04-30"
EARLIER = [GRID[0], ["Alpha", 33, 66, 0.4], ["Beta", 220, 440, 0.3]]
HISTORY = [["Date", "Alpha", "Beta"], [START, 66, 440], [T, 70, 427]]
LONG = [
    ["Name", "Tenor", "Spread"],
    ["Alpha", "1Y", 35.5],
    ["Alpha", "5Y", 70],
    ["Beta", "1Y", 210],
    ["Beta", "5Y", 427],
]
DATED = [["Date", *GRID[0]], *([START, *row] for row in EARLIER[1:]), *([T, *row] for row in GRID[1:])]
TIERS = [["Name", "Tier", "5Y"], ["Alpha", "SNRFOR", 70], ["Alpha", "SUBLT2", 150], ["Beta", "SNRFOR", 427]]
FLAT_RATES = [["Currency", "Rate"], ["USD", 0.04], ["EUR", 0.02]]
FX = "report currency=USD; fx=EURUSD 1.08"
INDEX = [["2029-06-20", 150], ["2031-06-20", 205]]
EXPOSURE = [["Date", "EPE", "ENE"], ["2027-05-07", 1_000_000, -400_000], ["2029-05-07", 1_500_000, -700_000]]
PEERS = [
    ["Name", "Rating", "Sector", "5Y"],
    ["Alpha", "A", "Banks", 60],
    ["Beta", "A-", "Energy", 75],
    ["Gamma", "BB", "Banks", 250],
    ["Delta", "Ba1", "Energy", 300],
    ["Epsilon", "BB+", "Energy", 280],
]
UNQUOTED = [["Name", "Rating", "Sector"], ["Zeta", "BB", "Energy"], ["Eta", "A", "Banks"]]


def turned(rows):
    return [list(cells) for cells in zip(*rows, strict=True)]


def changed(rows, row, column, value):
    copy = [list(cells) for cells in rows]
    copy[row][column] = value
    return copy


def beside(rows, *cells):
    return [[*row, cell] for row, cell in zip(rows, cells, strict=True)]


def before(rows, *cells):
    return [[cell, *row] for row, cell in zip(rows, cells, strict=True)]


def shuffled(rows, *columns):
    return [[row[column] for column in columns] for row in rows]


def headed(rows, *headings):
    return [list(headings), *rows]


def reheaded(rows, *headings):
    return headed(rows[1:], *headings)


def frame(rows):
    return pd.DataFrame(rows[1:], columns=rows[0])


LIBRARIES = {"date": dt.date, "datetime": dt.datetime, "np": np, "pd": pd}
