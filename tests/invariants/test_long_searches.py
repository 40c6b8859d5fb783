"""Long searches show a progress bar on request, and Ctrl-C stops them safely."""

import pytest
from samples import sample

from hypnet_sage import HyperbolicSurface


@pytest.mark.parametrize(
    "search", [lambda S: S.length_spectrum(16.5), lambda S: S.diameter("1e-300")]
)
def test_ctrl_c_stops_a_search_and_later_measurements_are_right(search, interrupt):
    """The counts are Bolza's first three multiplicities, as in geodesics/test_spectrum.py."""
    surface = HyperbolicSurface(sample("bolza").polygon())
    surface.distance(0, 0.5)
    interrupt(lambda: search(surface))
    assert [count for _, count in surface.length_spectrum(6)] == [12, 12, 24]
    assert surface.distance(0, 0.9) == sample("bolza").distance(0, 0.9)


def test_progress_goes_to_standard_error_and_only_on_request(capsys):
    surface = HyperbolicSurface(sample("genus2_01").polygon())
    surface.length_spectrum(3), surface.diameter(1)
    assert capsys.readouterr() == ("", "")
    surface.length_spectrum(5, progress=True), surface.diameter(0.5, progress=True)
    output, errors = capsys.readouterr()
    assert output == ""
    assert all(f"{task}: 100%" in errors for task in ("searching", "measuring", "bounding"))
