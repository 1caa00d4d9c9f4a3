"""The files that `wetline allocate` writes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import msgspec

from wetline.allocation.results import Allocation, Transfer
from wetline.allocation.travel import ASSUMPTION
from wetline.reports.allocation import wording
from wetline.reports.typeset import typeset
from wetline.reports.wording import METRIC, NOT_VALIDATED, Notation, UnitSystem

VERSION = 1


def allocation_files(
    allocation: Allocation,
    units: UnitSystem = "metric",
    sources: Sequence[str] | None = None,
) -> dict[str, bytes]:
    """The page and the figures. `sources` names the scenarios' files."""
    document = msgspec.json.encode(allocation_document(allocation, sources))
    return {
        "allocation.pdf": page(allocation, Notation.named(units)),
        "allocation.json": msgspec.json.format(document, indent=1) + b"\n",
    }


def folder_of(allocation: Allocation, number: int) -> str:
    words = re.findall(r"\w+", allocation.shares[number].name.lower())
    return "-".join([str(number + 1), *words])[:40].rstrip("-")


def page(allocation: Allocation, units: Notation = METRIC) -> bytes:
    time = allocation.time
    offset = f"{time:%z}".replace("-", "−")
    data = {
        "paper": "us-letter" if units.chains else "a4",
        "time": f"{time.day} {time:%b %Y, %H:%M} UTC{offset[:3]}:{offset[3:5]}",
        "notice": NOT_VALIDATED,
        "warnings": allocation.warnings,
        "verdict": wording.verdict(allocation),
        "moves": wording.moves_table(allocation),
        "unsent": wording.unsent_lines(allocation, units),
        "fires": wording.fires_table(allocation),
        "runs": wording.runs_words(allocation),
        "one_more": wording.one_more_table(allocation),
        "one_more_note": wording.ONE_MORE,
        "rules": wording.rules_table(allocation),
        "notes": [wording.METHOD, units.restate(ASSUMPTION)],
    }
    return typeset("allocation.typ", data)


def allocation_document(
    allocation: Allocation, sources: Sequence[str] | None = None
) -> dict[str, Any]:
    names = sources or [share.name for share in allocation.shares]
    incidents = [
        {
            "scenario": names[number],
            "name": share.name,
            "folder": folder_of(allocation, number),
            "rank": share.rank,
            "units": share.units,
            "moves": [_move(move, names) for move in allocation.moves if move.to_fire == number],
            "runs": share.runs,
            "escape": {"without": share.escape_without, "with": share.escape_with},
            "loss": {"without": share.loss_without, "with": share.loss_with},
            "one_more": share.one_more,
        }
        for number, share in enumerate(allocation.shares)
    ]
    baselines = {
        name: asdict(loss)
        | {"saving": allocation.savings[name], "units": allocation.baseline_shares[name]}
        for name, loss in allocation.baselines.items()
    }
    return {
        "format": "wetline-allocation",
        "version": VERSION,
        "time": allocation.time.isoformat(timespec="seconds"),
        "seed": allocation.seed,
        "incidents": incidents,
        "unsent": [
            {"unit": one.unit, "type": one.type, "cause": one.cause}
            | {"reason": wording.unsent_reason(one)}
            for one in allocation.unsent
        ],
        "loss": allocation.loss,
        "baselines": baselines,
        "warnings": allocation.warnings,
        "assumptions": [wording.METHOD, ASSUMPTION],
        "notice": NOT_VALIDATED,
    }


def _move(move: Transfer, names: Sequence[str]) -> dict[str, Any]:
    return {
        "unit": move.unit,
        "type": move.type,
        "from_scenario": None if move.from_fire is None else names[move.from_fire],
        "origin": [round(degrees, 6) for degrees in move.origin],
        "destination": [round(degrees, 6) for degrees in move.destination],
        "leaves": move.leaves.isoformat(timespec="seconds"),
        "arrives": move.arrives.isoformat(timespec="seconds"),
        "distance_km": round(move.distance_m / 1000, 1),
        "pinned": move.pinned,
    }
