"""The centralised problem of one instant, as one sparse QP for outside solvers."""

import numpy as np

from bench.reference.case import Fan, Table
from bench.reference.formulation import Form, Formulation
from bench.reference.subjects import SUBJECTS
from bench.reference.subjects.lines import ANGLE_UNIT_RAD
from bench.reference.terms import State


class Dispatch(Formulation):
    def __init__(
        self, fan: Fan, state: State, form: Form = "plain", losses_mw: Table | None = None
    ) -> None:
        super().__init__(fan, state, form, losses_mw or {})
        for subject in SUBJECTS:
            subject.formulate(self)
        self.qp = self.builder.build()

    def plan(self, x: np.ndarray) -> Table:
        return {
            name: x[index] * (ANGLE_UNIT_RAD if name.endswith(".angle_rad") else 1)
            for name, index in self.quantities.items()
        }
