from idisc.render.queue import Queue, Viewer

ANN, BEN, CY = Viewer("lab", "ann"), Viewer("lab", "ben"), Viewer("home", "cy")


def served_in_turn(queue, turns):
    """Everybody asks again as soon as they are served."""
    order = []
    for _ in range(turns):
        order.append(viewer := queue.ready())
        queue.put(viewer, queue.take(viewer))
        queue.done(viewer)
    return order


def test_a_newer_job_takes_the_place_of_the_older():
    queue = Queue()
    queue.put(ANN, "old")
    queue.put(BEN, "other")
    assert queue.put(ANN, "new") == "old"
    assert len(queue) == 2
    assert queue.take(queue.ready()) == "new"


def test_the_viewers_at_one_address_take_turns():
    queue = Queue()
    queue.put(ANN, "a")
    queue.put(BEN, "b")
    assert served_in_turn(queue, 4) == [ANN, BEN, ANN, BEN]


def test_an_address_gains_nothing_by_opening_many_viewers():
    queue = Queue()
    for number in range(100):
        queue.put(Viewer("lab", str(number)), "job")
    queue.put(CY, "job")
    assert served_in_turn(queue, 20).count(CY) == 10


def test_nobody_holds_two_workers():
    queue = Queue()
    queue.put(ANN, "first")
    queue.take(ANN)
    queue.put(ANN, "second")
    assert queue.ready() is None
    queue.done(ANN)
    assert queue.ready() == ANN
