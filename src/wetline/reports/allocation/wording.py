"""What an allocation says, in words and tables."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import datetime
from itertools import groupby

from wetline.allocation.results import Allocation, Gain, Share, Transfer, Unsent
from wetline.incident.estimates import Estimate
from wetline.reports.outcomes import OutcomeTable
from wetline.reports.wording import METRIC, Notation, count, figure, percent, type_title
from wetline.suppression.causes import CAUSES

RULES = {"nearest": "Nearest fire", "even": "Even shares", "worst_first": "Worst fire first"}
METHOD = (
    "A fire escapes if it can still spread when its run ends, or has left its map. Losses are in "
    "points. These figures assume a standard attack with no later change of orders, so each fire's "
    "own plan gives somewhat different ones."
)
ONE_MORE = (
    "Points saved by one more unit from the nearest base that has the type, and the change in the "
    "chance of escape. A figure in brackets may be luck; – means that none can come."
)


def unsent_reason(unsent: Unsent, units: Notation = METRIC) -> str:
    if unsent.cause == "reserve":
        return "Kept in reserve."
    if unsent.cause == "no_gain":
        return "Stays at its base: it saved nothing in the simulated fires."
    away = units.about(unsent.distance_m)
    return f"Can work at no fire. For the nearest, {away} away, {CAUSES[unsent.cause]}."


def unsent_lines(allocation: Allocation, units: Notation = METRIC) -> list[tuple[str, str]]:
    """Names, and the reason that they share."""
    names: dict[str, list[str]] = {}
    for unsent in allocation.unsent:
        names.setdefault(unsent_reason(unsent, units), []).append(unsent.unit)
    return [(", ".join(own), reason) for reason, own in names.items()]


def verdict(allocation: Allocation) -> str:
    rule = min(allocation.baselines, key=lambda name: allocation.baselines[name].mean)
    saving, other = allocation.savings[rule], allocation.baselines[rule].mean
    text = f"The mean loss of all fires is {_span(allocation.loss)}"
    best = f"the best rule of thumb, {RULES[rule].lower()}"
    if saving.low == saving.high == 0:
        return f"{text}, the same as by {best}."
    if not saving.is_clear:
        return f"{text}. That is not clearly different from {best}, which loses {figure(other)}."
    side = "less" if saving.mean > 0 else "more"
    return f"{text}. That is {percent(abs(saving.mean) / other)} {side} than by {best}."


def ranked(allocation: Allocation) -> list[Share]:
    return sorted(allocation.shares, key=lambda share: share.rank)


def fires_table(allocation: Allocation) -> OutcomeTable:
    headers = "", "Fire", "Units", "Escapes without", "with its share", "Loss without", "with it"
    rows = [
        (
            str(share.rank),
            share.name,
            str(len(share.units)),
            _chance(share.escape_without),
            _chance(share.escape_with),
            figure(share.loss_without.mean),
            figure(share.loss_with.mean),
        )
        for share in ranked(allocation)
    ]
    return OutcomeTable(headers, rows)


def one_more_table(allocation: Allocation) -> OutcomeTable:
    types = sorted({name for share in allocation.shares for name in share.one_more})
    rows = [
        (str(share.rank), share.name, *(_gain(share.one_more.get(name)) for name in types))
        for share in (ranked(allocation) if types else ())
    ]
    return OutcomeTable(("", "Fire", *map(type_title, types)), rows)


def moves_table(allocation: Allocation) -> OutcomeTable:
    rows = []
    for share in ranked(allocation):
        moves = [move for move in allocation.moves if allocation.shares[move.to_fire] is share]
        sent = {move.unit for move in moves}
        parts = list(_arrivals(allocation, moves))
        if stay := [name for name in share.units if name not in sent]:
            parts.append(f"already there: {', '.join(stay)}")
        rows.append((str(share.rank), share.name, "; ".join(parts) or "None"))
    return OutcomeTable(("", "Fire", "Units, and when they arrive"), rows)


def rules_table(allocation: Allocation) -> OutcomeTable:
    rows = [
        (RULES[name], _span(loss), _span(allocation.savings[name]))
        for name, loss in allocation.baselines.items()
    ]
    return OutcomeTable(("Rule of thumb", "Loss", "The proposal saves"), rows)


def runs_words(allocation: Allocation) -> str:
    fewest, most = (pick(share.runs for share in allocation.shares) for pick in (min, max))
    runs = f"{fewest} to " * (fewest < most) + count(most, "run")
    return f"{runs} of each fire, with 95 % intervals"


def _arrivals(allocation: Allocation, moves: list[Transfer]) -> Iterable[str]:
    def named(move: Transfer) -> str:
        left = "" if move.from_fire is None else f" from {allocation.shares[move.from_fire].name}"
        return move.unit + left + " (pinned)" * move.pinned

    for time, own in groupby(moves, lambda move: _clock(move.arrives, allocation.time)):
        yield f"{time} {', '.join(map(named, own))}"


def _clock(time: datetime, now: datetime) -> str:
    """On one clock for all fires."""
    time = time.astimezone(now.tzinfo)
    return f"{time:%H:%M}" if time.date() == now.date() else f"{time.day} {time:%b %H:%M}"


def _span(estimate: Estimate) -> str:
    return f"{figure(estimate.mean)} ({figure(estimate.low)} to {figure(estimate.high)})"


def _chance(estimate: Estimate) -> str:
    return f"{percent(estimate.mean)} ({100 * estimate.low:.0f}–{100 * estimate.high:.0f})"


def _gain(gain: Gain | None) -> str:
    """A planner would leave out a unit that does harm, so a loss is shown as no gain."""
    if gain is None:
        return "–"
    if gain.saves.mean < 0.05:
        return "0"
    points = round(100 * gain.escape.mean)
    text = figure(gain.saves.mean) + (f", {figure(points)} %" if points < 0 else "")
    return text if gain.saves.is_clear else f"({text})"
