from tests.compatibility.surface import lost, saved, surface


def test_nothing_that_was_offered_is_gone_or_needs_more():
    assert lost(saved(), surface()) == []


def test_needing_less_is_no_break_and_needing_more_is():
    before = {"shape New needs ['a', 'b']", "route POST /x takes NoFields"}
    less = {"shape New needs ['a']", "route POST /x takes Body", "shape Body needs []"}
    more = {"shape New needs ['a', 'c']", "route POST /x takes Body", "shape Body needs ['a']"}

    assert (lost(before, less), lost(before, more)) == ([], sorted(before))


def test_all_that_is_offered_is_on_the_list():
    assert sorted(surface() - saved()) == [], "run `make docs`"
