def test_goal_and_rules_are_saved(studio):
    typed = {"rules.budget": "1.2M", "rules.one_role_per_project": True, "goal.cost": "0"}
    assert "Saved." in studio.open("settings/rules").fill(typed).press("Save").text
    assert studio.data["rules"] == {"budget": 1_200_000, "one_role_per_project": True}
    assert studio.data["goal"] == {"cost": 0}


def test_a_rule_can_be_taken_away_again(studio):
    form = studio.open("settings/rules").fill({"rules.budget": "5", "rules.extra_work": True}).press("Save")
    form.fill({"rules.budget": "", "rules.extra_work": False}).press("Save")
    assert "rules" not in studio.data


def test_dedicated_staffing_names_what_stands_in_its_way(studio):
    form = studio.open("settings/rules").fill({"rules.staffing": "dedicated"}).press("Save")
    assert (form.status, form.value("rules.staffing")) == (422, "dedicated")
    assert "lab, capacity: cannot be used with dedicated staffing" in form.text


def test_a_discount_rate_is_typed_as_a_percentage(studio):
    studio.open("settings").fill({"calendar.discount_rate": "0.7"}).press("Save")
    assert studio.data["calendar"]["discount_rate"] == 0.007


def test_discount_factors_must_match_the_horizon(studio):
    form = studio.open("settings").fill({"calendar.discount_factors": "1; 0.9"}).press("Save")
    assert "there are 4 periods" in form.errors["calendar.discount_factors"]


def test_a_longer_horizon_continues_the_usual_availability(studio):
    form = studio.open("settings").fill({"calendar.periods": "6"}).press("Save")
    assert "Ben: availability after Apr 2027 is taken to be the usual one." in form.text
    form.press("Save, with these changes")
    assert studio.item("people", "E2")["capacity"] == [1, 1, 1, 0.5, 1, 1]


def test_a_shorter_horizon_says_what_it_cuts_off(studio):
    form = studio.open("settings").fill({"calendar.periods": "3"}).press("Save")
    assert "Ben loses the changes in availability" in form.text
    form.press("Save, with these changes")
    assert studio.item("people", "E2")["capacity"] == [1, 1, 1]


def test_a_horizon_past_the_limit_is_refused(studio):
    form = studio.open("settings").fill({"calendar.periods": "999999999"}).press("Save")
    assert (form.status, "the limit is 5,000" in form.text) == (422, True)


def test_a_resource_is_added(studio):
    typed = {"name": "Money", "id": "money", "total": "100,000", "rate.usual": "1"}
    assert studio.open("settings/resources/edit").fill(typed).press("Save").row_names == ["Lab", "Money"]
    assert studio.item("resources", "money") == {"id": "money", "name": "Money", "total": 100_000, "rate": 1}


def test_a_group_of_alternatives_is_added(studio):
    typed = {"name": "Either", "max": "1", "projects.0": "P2", "projects.1": "P3"}
    groups = studio.open("settings/groups/edit").fill(typed).press("Save")
    assert groups.texts("//tbody/tr[2]/*") == ["Either", "At most 1", "App and Café"]
