"""The checks of a release refuse a break and allow an addition."""

import pytest
from release import compatibility


@pytest.mark.parametrize(
    ("now", "breaks"),
    [
        ("(a, b=1, d=0, *, c=2, e=3)", False),
        ("(a=0, b=1, c=2)", False),
        ("(a, d=0, b=1, *, c=2)", True),
        ("(x, b=1, *, c=2)", True),
        ("(a, *, b=1, c=2)", True),
        ("(a, b=5, *, c=2)", True),
        ("(a, b=1, *, c)", True),
        ("(a, b=1, *, c=2, e)", True),
        ("attribute", True),
    ],
)
def test_a_signature_may_only_gain_optional_parameters(now, breaks):
    assert bool(compatibility.library_breaks({"f": "(a, b=1, *, c=2)"}, {"f": now})) == breaks


@pytest.mark.parametrize(
    ("now", "breaks"),
    [
        ({"run.step": 'number 0 to 9 | "auto" | "fine"'}, False),
        ({"new": "object", "new.key": "string | required"}, False),
        ({"run.step": 'integer 1 to 4 | "auto"'}, True),
        ({"run.step": "integer 1 to 5"}, True),
        ({"run.step": 'integer 1 to 5 | "auto" | required'}, True),
        ({"run.key": "string | required"}, True),
        ({"key": "string | required"}, True),
        ({"texsim run --new": "a value | required"}, True),
        ({"texsim run argument 2": "a value | required"}, True),
        ({"texsim edit": "command", "texsim edit argument 1": "a value | required"}, False),
    ],
)
def test_an_input_may_take_more_and_require_no_more(now, breaks):
    then = {"run": "object", "run.step": 'integer 1 to 5 | "auto"', "texsim run": "command"}
    assert bool(compatibility.input_breaks(then, then | now)) == breaks


def test_an_output_key_may_be_missing_only_from_an_empty_list():
    then = {"rows": "list", "rows[].delay": "value"}
    assert not compatibility.output_breaks(then, {"rows": "empty list"})
    assert compatibility.output_breaks(then, {"rows": "list", "rows[].wait": "value"})


def test_a_new_column_goes_last():
    assert not compatibility.column_breaks({"f": "a,b"}, {"f": "a,b,c"})
    assert compatibility.column_breaks({"f": "a,b"}, {"f": "a,c,b"})
    assert compatibility.column_breaks({"f": "a,b"}, {"f": "a,bc"})


def test_a_document_may_gain_keys_but_not_lose_or_change_any():
    then = {"lanes": [{"bay": 150}]}
    assert not compatibility.lost(then, {"lanes": [{"bay": 150, "island": False}]})
    for now in ({"lanes": [{}]}, {"lanes": [{"bay": 100}]}, {"lanes": []}):
        assert compatibility.lost(then, now)
