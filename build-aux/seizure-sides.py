#!/usr/bin/env python3
"""seizure-sides.py BEAMVIEW-CLI DATA-FOLDER: prints the tables of docs/seizure-rhythm.md.

The folder's patients.json lists the seizures, each with its onset and the patient's side.
A file's name starts with the patient's code, as in PN00-1.edf.
"""
import json
import subprocess
import sys
from pathlib import Path
from typing import Any, Callable, NamedTuple, Optional

LENGTH_S = 10
STARTS_S = (0, 10, 20)  # after the onset
BEFORE_S = 30  # the start of the interval without a seizure
SIDES = ("left", "right")
# The thresholds among which the other patients choose when one is left out.
PROMINENCES = (3.0, 3.7, 4.5, 5.5, 7.0)
ASYMMETRIES = (0.15, 0.25, 0.35, 0.45)
WRONG_COSTS = 3  # right answers

Answer = dict[str, Any]


class Seizure(NamedTuple):
    name: str
    side: Optional[str]
    during: dict[int, list[Answer]]  # by start: the answers of `auto` and `spread`
    before: list[Answer]

    @property
    def patient(self) -> str:
        return self.name.split("-")[0]


def localize(cli: str, path: Path, start_s: float) -> list[Answer]:
    words = [cli, "localize", str(path), f"--from={start_s}", f"--to={start_s + LENGTH_S}",
             "--method=auto,spread", "--ignore-saved", "--json"]
    methods: list[Answer] = json.loads(
        subprocess.run(words, check=True, capture_output=True).stdout)["methods"]
    return methods


def side_at(answer: Answer, prominence: float, asymmetry: float) -> Optional[str]:
    """The side that these two thresholds alone would give."""
    rhythm = answer["rhythm"]
    if rhythm["prominence"] < prominence or abs(rhythm["asymmetry"]) < asymmetry:
        return None
    return SIDES[rhythm["asymmetry"] > 0]


def tally(named: list[tuple[Optional[str], Optional[str]]]) -> tuple[int, int, int]:
    """Right, wrong and no side, from pairs of the named side and the true one."""
    right = sum(side == truth for side, truth in named)
    wrong = sum(side in SIDES and side != truth for side, truth in named)
    return right, wrong, len(named) - right - wrong


def thresholds_for(others: list[Seizure]) -> tuple[float, float]:
    def merit(pair: tuple[float, float]) -> tuple[int, tuple[float, float]]:
        right, wrong, _ = tally([(side_at(s.during[start][0], *pair), s.side)
                                 for s in others for start in STARTS_S])
        false = sum(side_at(s.before[0], *pair) is not None for s in others)
        return right - WRONG_COSTS * wrong - false, pair  # of equals, the stricter

    return max(((p, a) for p in PROMINENCES for a in ASYMMETRIES), key=merit)


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|")


def print_seizures(seizures: list[Seizure]) -> None:
    print_row("Seizure", "Patient's side", "Rhythm", "`auto`", "`spread`")
    print("|---|---|--:|---|---|")
    for seizure in seizures:
        auto, spread = seizure.during[10]
        rhythm = auto["rhythm"]
        print_row(seizure.name, seizure.side or "not one",
                  f"{rhythm['frequency_hz']:.1f} Hz" if rhythm["stands_out"] else "",
                  auto["region"], spread["region"])


def print_totals(seizures: list[Seizure]) -> None:
    known = [s for s in seizures if s.side]
    chosen = {s.patient: thresholds_for([o for o in known if o.patient != s.patient])
              for s in known}
    print_row("Right, wrong, no side", *(f"{s}–{s + LENGTH_S} s" for s in STARTS_S),
              "A side without a seizure")
    print("|---|--:|--:|--:|--:|")
    ways: dict[str, Callable[[Seizure, list[Answer]], Any]] = {
        "`auto`": lambda s, answers: answers[0]["side"],
        "`auto`, with thresholds from the other patients":
            lambda s, answers: side_at(answers[0], *chosen[s.patient]),
        "`spread`": lambda s, answers: answers[1]["side"],
        "The side of `spread`'s best place, always taken":
            lambda s, answers: SIDES[answers[1]["position_mm"][0] > 0],
    }
    for title, way in ways.items():
        counts = (tally([(way(s, s.during[start]), s.side) for s in known]) for start in STARTS_S)
        print_row(title, *(", ".join(map(str, count)) for count in counts),
                  f"{sum(way(s, s.before) in SIDES for s in known)} of {len(known)}")


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    cli, data = sys.argv[1], Path(sys.argv[2])
    listed = json.loads((data / "patients.json").read_text())["seizures"]
    seizures = [Seizure(Path(name).stem, label["side"],
                        {s: localize(cli, data / name, label["onset_s"] + s) for s in STARTS_S},
                        localize(cli, data / name, label["onset_s"] - BEFORE_S))
                for name, label in listed.items()]
    print_totals(seizures)
    print()
    print_seizures(seizures)


if __name__ == "__main__":
    main()
