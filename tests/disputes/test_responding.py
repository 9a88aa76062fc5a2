"""Evidence, and the merchant's one response."""

import hashlib

import pytest

from paykeel.devtools.embedded.shop import answer_of
from tests.harness import PDF, down, eventually, key_of, picked, refusal, sql

pytestmark = pytest.mark.slow

PNG = b"\x89PNG\r\n\x1a\n" + bytes(range(256))


@pytest.fixture(params=["mock", "stripe", "razorpay"])
def dispute_shop(request, open_shop):
    return open_shop(request.param)


def respond(shop, dispute, action, **fields):
    return shop.api.post(f"/v1/disputes/{dispute['id']}/{action}", json=fields)


def stored(stack, dispute):
    return list((stack.folder.path / "files" / "evidence" / dispute["id"]).glob("*"))


def test_a_submission_takes_the_files_the_notes_and_the_summary_but_no_internal_notes(dispute_shop):
    shop, payment = dispute_shop, dispute_shop.paid()
    dispute, _ = shop.dispute(payment)
    answer_of(shop.upload(dispute, PDF, kind="receipt"))
    answer_of(shop.upload(dispute, PNG, kind="shipping_documentation"))
    answer_of(shop.api.patch(f"/v1/disputes/{dispute['id']}", json={"internal_notes": "A weak case"}))

    answer_of(respond(shop, dispute, "submit", response_notes="Signed for & kept"))

    shop.until(dispute, "responded", response_status="sent")
    (theirs,) = shop.provider.disputes()
    assert picked(theirs, "status", "submissions") == ("under_review", 1)
    evidence = str(theirs["evidence"])
    assert all(hashlib.sha256(each).hexdigest()[:16] in evidence for each in (PDF, PNG))
    assert (
        "Signed for & kept" in evidence,
        payment["provider_reference"] in evidence,
        "weak" in evidence,
    ) == (
        True,
        True,
        False,
    )
    for again in (respond(shop, dispute, "submit"), respond(shop, dispute, "accept"), shop.upload(dispute)):
        assert refusal(again) == (409, "wrong_status", "status")


@pytest.mark.parametrize("fault", ["drop_before", "drop_after", "error_after"])
def test_a_submission_whose_answer_is_lost_arrives_once(dispute_shop, fault):
    dispute, _ = dispute_shop.dispute(dispute_shop.paid())
    answer_of(dispute_shop.upload(dispute))
    dispute_shop.provider.fault("dispute", fault)

    answer_of(respond(dispute_shop, dispute, "submit"))

    dispute_shop.until(dispute, "responded", response_status="sent")
    assert [each["submissions"] for each in dispute_shop.provider.disputes()] == [1]


def test_accepting_gives_up_the_money_once(dispute_shop):
    dispute, _ = dispute_shop.dispute(payment := dispute_shop.paid())

    answer_of(respond(dispute_shop, dispute, "accept"))

    dispute_shop.until(dispute, "accepted")
    dispute_shop.deliver_all_webhooks()
    assert [each["status"] for each in dispute_shop.provider.disputes()] == ["lost"]
    assert (dispute_shop.read(dispute)["status"], dispute_shop.read(payment)["amount_reversed"]) == (
        "accepted",
        2000,
    )


def test_a_response_that_was_accepted_with_no_worker_is_sent_later(shop, stack):
    dispute, _ = shop.dispute(shop.paid())

    with down(stack, "worker"):
        assert (
            respond(shop, dispute, "submit", response_notes="Delivered").json()["response_status"]
            == "sending"
        )

    shop.until(dispute, "responded")
    assert [each["submissions"] for each in shop.provider.disputes()] == [1]


def test_a_response_to_a_dispute_that_closed_without_a_webhook_fails_and_is_not_sent(shop):
    dispute, theirs = shop.dispute(shop.paid())
    shop.lose_webhooks()
    shop.provider.act(theirs, "win")

    respond(shop, dispute, "accept")

    shop.until(dispute, "won")
    assert shop.provider.requests("dispute") == []


def test_the_one_chance_is_not_spent_on_nothing(shop):
    dispute, _ = shop.dispute(shop.paid())

    assert refusal(respond(shop, dispute, "submit"))[:2] == (409, "evidence_missing")


def test_where_a_provider_takes_no_response_it_says_so_and_records_a_manual_one(open_shop):
    shop = open_shop("appmax")
    dispute, theirs = shop.dispute(payment := shop.paid())

    refused = respond(shop, dispute, "submit", response_notes="Delivered")
    assert refusal(refused) == (422, "not_supported", "manual")
    assert shop.read(dispute)["response_notes"] is None

    recorded = answer_of(respond(shop, dispute, "submit", response_notes="Delivered", manual=True))
    assert picked(recorded, "status", "response_status") == ("responded", "recorded")
    answer_of(respond(shop, dispute, "outcome", outcome="lost"))
    assert shop.read(payment)["amount_reversed"] == 2000

    shop.provider.act(theirs, "win")
    shop.until(dispute, "won")
    assert shop.read(payment)["amount_reversed"] == 0


def test_a_file_is_checked_by_its_content_and_size_and_a_refused_one_is_not_kept(shop, stack):
    dispute, _ = shop.dispute(shop.paid())
    path = f"/v1/disputes/{dispute['id']}/evidence"
    answer_of(shop.upload(dispute, PDF.ljust(4_000_000), kind="receipt"))

    refusals = [
        shop.upload(dispute, b"<script>alert(1)</script>"),
        shop.upload(dispute, b""),
        shop.upload(dispute, PDF.ljust(500_001)),
        shop.upload(dispute, PDF.ljust(4_500_001)),
        shop.upload(dispute, kind="receipt"),
        shop.upload(dispute, kind="poem"),
        shop.api.post(path, json={}),
        shop.api.post(
            path, content=b"--x\r\nnonsense", headers={"Content-Type": "multipart/form-data; boundary=x"}
        ),
    ]

    assert [refusal(each)[:2] for each in refusals[:-1]] == [
        *[(422, "unsupported_file_type")] * 2,
        *((422, "file_too_large"), (413, "file_too_large"), (409, "kind_taken"), (422, "invalid_field")),
        (415, "unsupported_media_type"),
    ]
    assert refusals[-1].is_client_error
    assert len(stored(stack, dispute)) == len(shop.get(path)["data"]) == 1


def test_a_file_reads_back_as_it_was_and_can_be_deleted(shop, stack):
    dispute, _ = shop.dispute(shop.paid())
    path = f"/v1/disputes/{dispute['id']}/evidence/{answer_of(shop.upload(dispute, PNG))['id']}"

    download = shop.api.get(path)

    assert (download.content, download.headers["content-type"]) == (PNG, "image/png")
    assert download.headers["content-disposition"] == 'attachment; filename="other.png"'
    assert shop.api.delete(path).status_code == 204
    eventually(lambda: stored(stack, dispute) == [])
    assert shop.api.get(path).status_code == 404


def test_an_inquiry_cannot_be_accepted_and_a_providers_deadline_cannot_be_changed(shop, stack):
    dispute, _ = shop.dispute(payment := shop.paid())
    own = key_of(dispute["id"])
    eventually(lambda: sql(stack, "SELECT 1 FROM disputes WHERE id = %s AND next_read_at > now()", own))
    sql(stack, "UPDATE disputes SET allows_refund = true WHERE id = %s", own)

    accepted = respond(shop, dispute, "accept", manual=True)
    moved = shop.api.patch(f"/v1/disputes/{dispute['id']}", json={"respond_by": "2030-01-01T00:00:00Z"})

    assert refusal(accepted) == (409, "wrong_status", "allows_refund")
    assert refusal(moved) == (422, "not_supported", "respond_by")
    assert shop.read(payment)["amount_reversed"] == 0


def test_a_response_that_a_new_round_overtakes_fails_openly_and_can_be_given_again(shop, stack):
    dispute, theirs = shop.dispute(shop.paid(), respond_within=600)
    shop.provider.fault("dispute", "error_before", times=None)
    respond(shop, dispute, "submit", response_notes="Delivered")
    eventually(lambda: shop.provider.requests("dispute"))

    shop.provider.act(theirs, "appeal")

    shop.until(dispute, "new", response_status="failed", response_error="new_round")
    shop.provider.clear_faults()
    respond(shop, dispute, "submit")
    shop.until(dispute, "responded")
