"""Why no curve fits a quote, in the user's own units."""

import math

from cdsxl.errors import NoCurveError
from cdsxl.market.conventions import POINTS, QuoteKind, Settings
from cdsxl.market.pricing import NoFit


def explain(no_fit: NoFit, quote: float, kind: QuoteKind, settings: Settings, place: str) -> NoCurveError:
    """Why no curve fits a quote, with its bound in the user's own units."""
    given, bound = _amounts(no_fit, quote, kind, settings)
    policy = "or use the setting negative hazard=floor or allow"
    if kind is QuoteKind.SURVIVAL:
        reason = f"survival of {quote:.10g} is above the {no_fit.bound:.10g} before it. Lower it, {policy}"
    elif kind is QuoteKind.HAZARD:
        reason = f"a hazard rate of {quote:.10g} is below 0. Raise it, {policy}"
    elif no_fit.pinned:
        reason = (
            f"next to nothing survives the shorter quotes, which leaves no room for {given} between a floor and a "
            f"ceiling{bound}. Leave this quote out, or check the shorter ones and the recovery"
        )
    elif kind is QuoteKind.PRICE:
        side = "below the floor" if no_fit.too_high else "above the ceiling"
        cause = "default is immediate. Raise it" if no_fit.too_high else "the hazard rate is zero. Lower it"
        reason = f"{given} is {side}{bound}, where {cause}, or check the coupon, the recovery and any shorter quotes"
    elif no_fit.too_high:
        reason = (
            f"{given} is above the ceiling{bound}, which is what immediate default would cost"
            f"{' after the shorter quotes' if no_fit.pillar else ''}. Lower it, or check the recovery"
        )
    else:
        reason = f"{given} is below the floor{bound}, where the hazard rate is zero. Raise it"
        reason += f", check the shorter quotes, {policy}" if no_fit.pillar else ", or check its sign and the coupon"
    return NoCurveError(f"{place}: {reason}")


def _amounts(no_fit: NoFit, quote: float, kind: QuoteKind, settings: Settings) -> tuple[str, str]:
    # Rounded toward the side that fits, so that typing the bound works.
    rounded = math.floor if no_fit.too_high else math.ceil
    bound = rounded(no_fit.bound * 1e4) / 1e4 if math.isfinite(no_fit.bound) else None

    def amount(value: float) -> str:
        if kind is QuoteKind.PRICE:
            return f"{POINTS - value:.12g} per 100"
        if kind is QuoteKind.UPFRONT:
            points = f"{value:.12g} points"
            return f"{value / POINTS:.12g} ({points})" if settings.upfront_unit == "decimal" else points
        if settings.spread_unit == "percent":
            return f"{value / 100:.12g}% ({value:.12g} bp)"
        return f"{value / 1e4:.12g} ({value:.12g} bp)" if settings.spread_unit == "decimal" else f"{value:.12g} bp"

    return amount(quote), "" if bound is None else f" of {amount(bound)}"
