from tests.compatibility.surface import saved, surface


def test_nothing_that_was_offered_is_gone_or_needs_more():
    assert sorted(saved() - surface()) == []


def test_all_that_is_offered_is_on_the_list():
    assert sorted(surface() - saved()) == [], "run `make docs`"
