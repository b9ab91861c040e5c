from pathlib import Path

from support.commands import study_of


def test_a_parameter_is_spoken_of_by_its_meaning_if_it_has_one():
    shipped = Path(__file__).parents[2] / "workbooks" / "decision-tree-rabies.xlsx"
    labels = {given.label for given in study_of(shipped, draws=0).findings.subject.inputs.values()}
    assert {"Share of dogs that are rabid in a year (share_rabid)", "vials_complete"} <= labels
