import re
from pathlib import Path

MANUAL = (Path(__file__).parents[2] / "docs" / "studies.md").read_text(encoding="utf-8")


def test_the_manuals_example_runs(capsys):
    exec(re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)[0], {})
    assert "lowest control delay" in capsys.readouterr().out
