"""Runs each `sh` block of the tutorial. A `text` block right after one is what it must print."""

import os
import re
import subprocess

from pytest import approx

BLOCKS = re.compile(r"```sh\n(.*?)```\n(?:```text\n(.*?)```)?", re.DOTALL)
NUMBER = re.compile(r"[-+]?\d+(?:,\d{3})*(?:\.\d+)?")


def words_and_numbers(text):
    """Without the solver's time and iterations, which are not part of the result."""
    text = re.sub(r"^ +Solver .*$", "", text, flags=re.MULTILINE)
    numbers = [float(number.replace(",", "")) for number in NUMBER.findall(text)]
    return NUMBER.sub("#", text).split(), numbers


def test_the_tutorial_prints_what_it_shows(root, program, tmp_path):
    (tmp_path / "railwatt").symlink_to(program)
    environment = os.environ | {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}
    blocks = BLOCKS.findall((root / "docs" / "tutorial.md").read_text(encoding="utf-8"))
    assert len(blocks) > 5
    for commands, shown in blocks:
        done = subprocess.run(
            ["sh", "-ec", commands], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert (done.returncode, done.stderr) == (0, ""), commands
        (words, numbers), (shown_words, shown_numbers) = map(
            words_and_numbers, (done.stdout, shown)
        )
        assert words == shown_words
        assert numbers == approx(shown_numbers, rel=0.005, abs=0.05)
