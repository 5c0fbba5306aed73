import pytest

from app.model import competence_scales
from app.model.errors import InputError
from app.model.learning import Holding
from app.model.workspace import Scale
from tests.builders import workspace


def test_a_level_is_a_word_or_a_rank():
    scale = Scale(levels={"Master": 1.1, "Apprentice": 0.5})
    assert [competence_scales.level_efficiency(scale, level) for level in (" master", "1")] == [1.1, 0.5]
    with pytest.raises(InputError, match="Use a percentage, 1 to 2, or one of: Apprentice, Master"):
        competence_scales.level_efficiency(scale, "3")


def test_ratings_are_weighed_among_those_given():
    scale = Scale(ratings={"self": 1, "peer": 2, "manager": 3})
    assert competence_scales.rated_efficiency(scale, {"Self": 1, "manager": 0.6}) == 0.7


@pytest.mark.parametrize(
    "text", ["fast", "From 50% to 90% in about 6 months of practice", "50-90% in 0,5 years"]
)
def test_learning_is_read_from_a_preset_or_a_phrase(text):
    assert competence_scales.parse_progress(text) == competence_scales.Progress(0.5, 0.9, pytest.approx(6))


@pytest.mark.parametrize("end", [0.9, 1])
def test_the_curve_makes_the_promised_progress_in_the_workspaces_unit(end):
    curve = competence_scales.curve_for(
        workspace(unit="days", calendar={"period": "week"}), competence_scales.Progress(0.5, end, 6)
    )
    holding = Holding.from_efficiency("ana", "web", 0.5, curve)
    assert holding.efficiency_at(holding.score + 130 * curve.rate) == pytest.approx(end, abs=1e-5)


@pytest.mark.parametrize("staffing", ["shared", "dedicated"])
def test_a_curve_is_described_and_drawn_as_it_was_given(staffing):
    space = workspace(rules={"staffing": staffing})
    curve = competence_scales.curve_for(space, competence_scales.PRESETS["fast"])
    assert str(competence_scales.progress_of(space, curve)) == "from 50% to 90% in about 6 months of practice"
    assert competence_scales.practice_curve(space, curve, 0.5, 6)[-1] == pytest.approx((6, 0.9), abs=1e-4)


def test_learning_must_rise():
    with pytest.raises(InputError, match="must rise"):
        competence_scales.curve_for(workspace(), competence_scales.Progress(0.9, 0.5, 6))
