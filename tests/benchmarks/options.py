"""A ladder of options with all its risk, against one ticket."""

import numpy as np

from tests.benchmarks.market import FACTORS, RECOVERY, TODAY, from_vba, sent
from tests.benchmarks.timing import duration, median_of, rounded, seconds
from tests.support import day

ticket, option = from_vba("cdsTicket"), from_vba("cdsOption")
EXPIRY, MATURITY = float(day("2026-09-16")), float(day("2031-06-20"))
STRIKES, SMILE = (sent(np.linspace(*ends, 20)[:, None].tolist()) for ends in ((45, 120), (0.35, 0.7)))


def rows():
    random = np.random.default_rng(12)

    def timer(work, calls):
        return lambda: seconds(work, random.uniform(50, 70, calls).tolist())

    one_ticket, ladder = median_of(
        timer(lambda spread: ticket(TODAY, MATURITY, 100.0, spread, RECOVERY, FACTORS, 1e7), 100),
        timer(lambda spread: option(TODAY, EXPIRY, MATURITY, 100.0, spread, STRIKES, SMILE, RECOVERY, FACTORS), 10),
    )
    result = f"{duration(ladder)}; {rounded(ladder / one_ticket)} times as long as one `cdsTicket`"
    yield "`cdsOption`, 20 strikes with a volatility each, and all their risk", result
