import numpy as np

from wetline._jit import kernel
from wetline.fire import heap
from wetline.fire.records import EVENT, record


@kernel
def drain(keys, status, events, order):
    for slot in range(len(keys)):
        heap.push(status[0], events, keys[slot], slot)
    for at in range(len(keys)):
        order[at] = events[0].slot
        heap.drop_first(status[0], events)


def test_gives_back_keys_of_either_sign_in_order():
    keys = np.random.default_rng(0).normal(0, 100, 300)
    order = np.zeros(len(keys), int)
    drain(keys, np.zeros(1, record(i8="events")), np.zeros(len(keys) + 1, EVENT), order)
    assert order.tolist() == keys.argsort().tolist()
