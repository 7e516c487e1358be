"""A case in memory, which can be changed before it is written."""

import json
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

Item = dict[str, Any]


@dataclass
class Sheet:
    """A CSV file: columns of text, followed by columns of numbers."""

    labels: dict[str, list[str]]
    numbers: dict[str, np.ndarray] = field(default_factory=dict)

    def write(self, path: Path) -> None:
        row_format = ",".join(["%s"] * len(self.labels) + ["%.3f"] * len(self.numbers)) + "\n"
        labels = zip(*self.labels.values(), strict=True)
        numbers = np.column_stack(list(self.numbers.values()))
        with path.open("w", encoding="utf-8") as file:
            print(*self.labels, *self.numbers, sep=",", file=file)
            for texts, values in zip(labels, numbers, strict=True):
                file.write(row_format % (*texts, *values.tolist()))


@dataclass
class Draft:
    tables: dict[str, Any]  # of case.toml: a dict for [table], a list of them for [[table]]
    sheets: dict[str, Sheet]  # by file name

    def __getitem__(self, table: str) -> Any:
        return self.tables[table]

    def series(self, column: str, values: np.ndarray, file: str = "series.csv") -> Item:
        """Adds a column, and returns the value of a key that refers to it."""
        self.sheets[file].numbers[column] = values
        return {"file": file, "column": column}

    def quarters(self) -> int:
        """The rows of series.csv, which begins at the full hour before the start."""
        return len(self.sheets["series.csv"].labels["time"])

    def write(self, folder: Path) -> Path:
        """Returns the folder."""
        lines = ["format = 1"]
        for name, content in self.tables.items():
            repeated = isinstance(content, list)
            for table in content if repeated else [content]:
                lines += ["", f"[[{name}]]" if repeated else f"[{name}]", *toml_pairs(table)]
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "case.toml").write_text("\n".join([*lines, ""]), encoding="utf-8")
        for name, sheet in self.sheets.items():
            sheet.write(folder / name)
        return folder


def toml_pairs(table: Item) -> list[str]:
    return [f"{key} = {toml_value(value)}" for key, value in table.items()]


def toml_value(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(toml_pairs(value))} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(toml_value, value))}]"
    if isinstance(value, datetime):
        return value.isoformat()
    return json.dumps(value) if isinstance(value, str) else f"{value:.6g}"
