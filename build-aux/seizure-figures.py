#!/usr/bin/env python3
"""seizure-figures.py DATA-FOLDER BEAMVIEW-CLI: prints the figures of docs/seizures.md.

docs/training.md says what the folder holds.
"""
import csv
import itertools
import json
import re
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

RISES = (2, 3, 4, 5, 6, 8, 12)
DEFAULT_RISE = 6
BEFORE_SEIZURE_S = 50
INTO_SEIZURE_S = 5
FALSE_COST = 2  # in missed seizures
JOIN_S = 58
GAIN = 4

Samples = list[dict[str, float]]


class Count(NamedTuple):
    found: int = 0
    seizures: int = 0
    false: int = 0
    seconds: float = 0

    def __str__(self) -> str:
        return (f"{self.found} of {self.seizures} found, "
                f"{self.false} false in {self.seconds / 60:.0f} minutes")


def total(counts: list[Count]) -> Count:
    return Count(*map(sum, zip(*counts)))


def run(*words: object) -> Any:
    command = [sys.argv[2], *map(str, words), "--json", "--ignore-saved"]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def spans(path: Path, rise: int = DEFAULT_RISE) -> list[tuple[float, float]]:
    return [(one["onset_s"], one["onset_s"] + one["duration_s"])
            for one in run("seizures", path, "--rise", rise)["seizures"]]


@cache
def duration_s(path: Path) -> float:
    return float(run("info", path)["duration_s"])


def count(path: Path, onset_s: float | None, rise: int) -> Count:
    seen = spans(path, rise)
    if onset_s is None:
        return Count(0, 0, len(seen), duration_s(path))
    found = any(start >= BEFORE_SEIZURE_S and end > onset_s + INTO_SEIZURE_S for start, end in seen)
    return Count(found, 1, sum(start < BEFORE_SEIZURE_S for start, _ in seen), BEFORE_SEIZURE_S)


def person_of(path: Path) -> str:
    return re.sub(r"(R|_|-)\d+$", "", path.stem)


def best_rise(counts: dict[int, dict[str, Count]], left_out: str) -> int:
    """The middle one of those that do best on everyone else."""
    merits = {}
    for rise in RISES:
        others = total([one for person, one in counts[rise].items() if person != left_out])
        merits[rise] = others.found - FALSE_COST * others.false
    best = [rise for rise in RISES if merits[rise] == max(merits.values())]
    return best[len(best) // 2]


def samples(path: Path, to_s: int, table: Path) -> Samples:
    run("export", path, "--to", to_s, "-o", table)
    with table.open() as lines:
        return [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(lines)]


def suggests(rows: Samples, table: Path) -> bool:
    with table.open("w") as lines:
        writer = csv.DictWriter(lines, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return bool(spans(table))


def print_joins(patients: list[Path], children: list[Path], table: Path) -> None:
    """Each seizure file is two stretches joined, so a join alone should suggest nothing."""
    joined = [suggests(samples(first, JOIN_S, table) +
                       [row | {"time_s": row["time_s"] + JOIN_S}
                        for row in samples(second, JOIN_S, table)], table)
              for first, second in itertools.pairwise(patients)
              if person_of(first) == person_of(second)]
    print("A patient's first minutes from two recordings, joined:",
          f"a suggestion in {sum(joined)} of {len(joined)}")
    louder = [suggests([{name: value * (GAIN if name != "time_s" and row["time_s"] > JOIN_S else 1)
                         for name, value in row.items()}
                        for row in samples(child, 2 * JOIN_S, table)], table)
              for child in children]
    print(f"A child's EEG, made {GAIN} times as large after a minute:",
          f"a suggestion in {sum(louder)} of {len(louder)}")


def main(folder: Path) -> None:
    known = json.loads((folder / "patients.json").read_text())
    onsets = {folder / name: one["onset_s"] for name, one in known["seizures"].items()}
    children = [folder / name for name in known["children"]]
    paths = [*onsets, *children, *sorted(folder.glob("background/*/*.edf"))]
    people = sorted(set(map(person_of, paths)))
    counts = {}
    for rise in RISES:
        counts[rise] = {person: total([count(path, onsets.get(path), rise) for path in paths
                                       if person_of(path) == person]) for person in people}
        print(f"--rise {rise}: {total(list(counts[rise].values()))}")
    print(f"Each of {len(people)} people left out:",
          total([counts[best_rise(counts, person)][person] for person in people]))
    for person, one in counts[DEFAULT_RISE].items():
        if one.seizures:
            print(f"{person}: {one.found} of {one.seizures}")
    with tempfile.TemporaryDirectory() as scratch:
        print_joins(list(onsets), children, Path(scratch) / "joined.csv")
    for kind, pattern in ("seizures", "SZ_*"), ("other patterns", "[GL][PR]D*"):
        clips = sorted(folder.glob(f"patients/icu/{pattern}.edf"))
        print(f"Intensive care, {kind}: a suggestion in",
              f"{sum(bool(spans(clip)) for clip in clips)} of {len(clips)} clips")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
