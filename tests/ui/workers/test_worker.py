import threading
from dataclasses import dataclass
from queue import SimpleQueue

from textual.message import Message

from volcp_tui.errors import InputError
from volcp_tui.ui.workers.worker import Worker


@dataclass
class Answer(Message):
    request: str


def test_requests_that_pile_up_behind_a_job_give_way_to_the_latest():
    posted, has_begun, gate = SimpleQueue(), threading.Event(), threading.Event()

    def work(request):
        has_begun.set()
        gate.wait(60)
        return Answer(request)

    worker = Worker("test", work, posted.put)
    worker.submit("first")
    assert has_begun.wait(60)
    worker.submit("second")
    worker.submit("third")
    gate.set()
    assert [posted.get(timeout=60).request for _ in range(2)] == ["first", "third"]
    worker.stop()


def test_the_same_request_again_is_not_new():
    posted = SimpleQueue()
    worker = Worker("test", Answer, posted.put)
    worker.submit_if_new("same")
    assert posted.get(timeout=60).request == "same"
    worker.submit_if_new("same")
    assert worker.is_superseded is False
    worker.submit_if_new("other")
    assert posted.get(timeout=60).request == "other"
    worker.stop()


def test_a_failure_is_answered_and_reported_and_the_worker_goes_on():
    posted = SimpleQueue()

    def work(request):
        if request == "bad":
            raise InputError("no prices")
        return Answer(request)

    worker = Worker("test", work, posted.put, on_failure=lambda request: Answer(f"gave up on {request}"))
    worker.submit("bad")
    assert posted.get(timeout=60).request == "gave up on bad"
    assert posted.get(timeout=60).explanation == "no prices"
    worker.submit("good")
    assert posted.get(timeout=60).request == "good"
    worker.stop()
