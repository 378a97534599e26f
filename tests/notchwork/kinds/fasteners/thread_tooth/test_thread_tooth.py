import numpy as np
import pytest
from printed_formulas import (
    assert_each_result_has_a_formula,
    assert_formulas_give_the_results,
    run_example,
)

import notchwork
from models.fasteners.threads import thread


@pytest.mark.parametrize("side", ["hole", "bolt"])
def test_the_printed_formula_gives_the_shear_area(side):
    result, _ = run_example("thread-tooth", {"side": side})
    screw = thread(result.inputs["thread"])
    diameters = {"d": screw.diameter, "d_1": screw.minor_diameter, "d_2": screw.pitch_diameter}
    assert_each_result_has_a_formula(result)
    assert_formulas_give_the_results(result, diameters | {"P": screw.pitch, "α": np.pi / 6})


@pytest.mark.parametrize("side", ["hole", "bolt"])
def test_a_tooths_kt_depends_on_its_shape_alone(side):
    small, large = (
        notchwork.run({"kind": "thread-tooth", "thread": name, "material": "steel", "side": side})[
            "kt"
        ]
        for name in ("M8x1", "M24x3")
    )
    assert small.status == "converged"
    assert small.value == pytest.approx(large.value, rel=small.error + large.error)
