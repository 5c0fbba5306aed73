import pytest

from app.advise.scenarios.overrides import Absence, Overrides
from app.advise.scenarios.teams_and_dates import Dates
from app.advise.scenarios.updates import OVERRIDE_FIELDS
from tests.model.test_fields import unclassified


@pytest.mark.parametrize("model", [Overrides, Absence, Dates])
def test_every_override_says_what_it_means_in_time(model):
    assert list(unclassified(model, OVERRIDE_FIELDS)) == []
