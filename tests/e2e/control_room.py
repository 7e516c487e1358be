"""What the tests of `step` share."""

import json

from by_hand import column, instant, read_json


class Room:
    """A case, and the files of the scheduler that steps through it."""

    def __init__(self, railwatt, case, folder):
        self.railwatt, self.case = railwatt, case
        self.state, self.out = folder / "state" / "state.json", folder / "now"

    def arguments(self, at):
        return ["step", self.case, "--at", at, "--state", self.state, "--out", self.out]

    def step(self, k, *flags, **options):
        return self.railwatt(*self.arguments(instant(k)), *flags, **options)

    def edit(self, **entries):
        self.state.write_text(json.dumps(read_json(self.state) | entries))

    def totals(self):
        return read_json(self.state)["totals"]

    def set_point(self, name):
        (value,) = column(self.out / "dispatch.csv", name)
        return value

    def result(self):
        return read_json(self.out / "result.json")
