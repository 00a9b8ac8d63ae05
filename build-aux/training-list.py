#!/usr/bin/env python3
"""training-list.py DATA-FOLDER: prints the list that the built-in model is trained on.

docs/training.md says what the folder holds.
"""
import json
import re
import sys
from pathlib import Path
from typing import Iterator

ODC = "ODC-By 1.0"
ICU = ("Intensive care: figure samples of Jing et al., Neurology 2023;100:e1737 and e1750", ODC)
MORE_ICU = ("Intensive care: five more of those samples, with less typical discharges", ODC)
CHILDREN = ("Healthy children: Motie Nasrabadi et al. 2020, doi:10.21227/rzfh-zn36", "CC BY 4.0")
SIENA = ("Before seizures: Siena Scalp EEG Database, Detti 2020, doi:10.13026/5d4a-j060",
         "CC BY 4.0")
ADULTS = {
    "eegmat": ("Healthy adults: Zyma et al., Data 2019;4:14", ODC),
    "eegmmidb": ("Healthy adults: Schalk et al., IEEE TBME 2004;51:1034", ODC),
}
BEFORE_SEIZURE_S = 50
# The data set's raters call these clips periodic discharges. The times are model-labelled.
MORE_DISCHARGES = {
    "GPD_sample2": [16.86, 17.57, 21.29, 26.23, 30.005],
    "GPD_sample3": [23.045, 28.51, 32.865],
    "GPD_sample4": [18.24, 26.505, 28.37, 34.59],
    "L_Sample12": [6.04, 6.885, 7.885],
    "SZ_sample2": [25.94, 28.36],
}

Row = tuple[str, str, str, float | str, float | str, tuple[str, str]]


def rows(folder: Path) -> Iterator[Row]:
    known = json.loads((folder / "patients.json").read_text())
    for name, peaks in known["discharges"].items():
        for peak in peaks:
            yield name, name, "discharge", peak, "n/a", ICU
    for name, peaks in MORE_DISCHARGES.items():
        for peak in peaks:
            yield f"patients/icu/{name}.edf", name, "discharge", peak, "n/a", MORE_ICU
    for name, (start, end) in known["slowing"].items():
        yield name, name, "reviewed", start, end - start, ICU
    for name in known["children"]:
        yield name, name, "reviewed", "n/a", "n/a", CHILDREN
    for name in known["seizures"]:
        yield name, Path(name).stem.split("-")[0], "reviewed", 0, BEFORE_SEIZURE_S, SIENA
    for part, data_set in ADULTS.items():
        for path in sorted((folder / "background" / part).glob("*.edf")):
            person = re.sub(r"(R|_)\d+$", "", path.stem)
            yield str(path), person, "reviewed", "n/a", "n/a", data_set


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1]).resolve()
    print("recording", "person", "label", "onset", "duration", "data_set", "licence", sep="\t")
    for name, person, label, onset, duration, data_set in rows(folder):
        print(folder / name, person, label, onset, duration, *data_set, sep="\t")


if __name__ == "__main__":
    main()
