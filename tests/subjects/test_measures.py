"""A measure is named only where the labels leave no doubt."""

import pytest

from ntdxl.subjects.measures import measure_in


@pytest.mark.parametrize(
    ("labels", "are_losses", "per"),
    [
        (["No nets: DALYs", "Nets: DALYs"], True, "DALY averted"),
        (["dalys_averted"], False, "DALY averted"),
        (["Disability-adjusted life years"], True, "DALY averted"),
        (["Total QALYs (discounted)", "qaly.1"], False, "QALY gained"),
        (["QALYs lost"], True, "QALY gained"),
        (["DALYs"], False, "unit of effect gained"),
        (["DALYs averted"], True, "unit of effect averted"),
        (["QALYs"], True, "unit of effect averted"),
        (["QALYs lost"], False, "unit of effect gained"),
        (["DALYs (thousands)"], True, "unit of effect averted"),
        (["DALYs ('000)"], True, "unit of effect averted"),
        (["QALYs", "Life years"], False, "unit of effect gained"),
        (["QALYs or DALYs"], False, "unit of effect gained"),
        (["Cost per QALY"], False, "unit of effect gained"),
        (["Mandalya"], True, "unit of effect averted"),
    ],
)
def test_labels(labels, are_losses, per):
    assert measure_in(labels, are_losses=are_losses).per == per
