import math

import numpy as np
import pytest
from pytest import approx
from small_studies import oak

import texsim
from texsim.studies.sensitivity import indices, points_for

pytest.importorskip("SALib", reason="needs the sensitivity extra")


def of_function(function, vary, method, samples):
    points = points_for(vary, method, samples, 1)
    rows = indices(vary, method, points, function(*points.T), 1)
    return {row.pop("key"): row for row in rows}


def test_sobols_indices_of_ishigamis_function_are_the_analytic_ones():
    found = of_function(
        lambda x, y, z: np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x),
        dict.fromkeys("xyz", (-math.pi, math.pi)),
        "sobol",
        1024,
    )
    assert [found[k]["first_order"] for k in "xyz"] == approx([0.314, 0.442, 0.0], abs=0.04)
    assert [found[k]["total"] for k in "xyz"] == approx([0.558, 0.442, 0.244], abs=0.04)


def test_morriss_effect_of_a_linear_term_is_its_change_over_the_range():
    found = of_function(lambda x, y: x - 3 * y, {"x": (0, 2), "y": (10, 20)}, "morris", 4)
    assert [(key, row["mu"], row["mu_star"]) for key, row in found.items()] == [
        ("y", approx(-30), approx(30)),
        ("x", approx(2), approx(2)),
    ]


def test_a_key_that_governs_nothing_has_no_effect(tmp_path):
    vary = {"behavior.slow_speed": (5, 15), "approaches.NB.volume.T": (300, 1200)}
    study = texsim.sensitivity(oak(), vary, samples=3, runs=1, jobs=1, out=tmp_path).to_dict()
    volume, idle = study["tables"]["indices"]
    assert volume["key"] == "approaches.NB.volume.T"
    assert volume["mu"] > 5
    assert idle["mu_star"] == 0
    assert "<svg" in (tmp_path / "study.html").read_text(encoding="utf-8")
