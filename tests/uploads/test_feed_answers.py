import gzip

import pytest

from incidents.wfigs.service import FeedError, fetch_table
from tests.wfigs_server import serving

ANSWERS = {
    "larger than 50 MB": lambda: (gzip.compress(b" " * 51_000_000, 1), "gzip"),
    "only gzip is read": lambda: (gzip.compress(gzip.compress(b"{}")), "gzip, gzip"),
    "the limit is 32 levels": lambda: (b"[" * 99_000, "identity"),
    "over 4,000,000 values": lambda: (gzip.compress(b"[" + b"[]," * 3_000_000 + b"0]", 1), "gzip"),
}


@pytest.mark.parametrize("limit", ANSWERS)
def test_an_answer_that_would_fill_the_memory_is_refused_and_not_asked_for_again(limit):
    content, encoding = ANSWERS[limit]()
    with serving() as layer:
        layer.tricks[0] = lambda request: request.answer(content, Content_Encoding=encoding)
        with pytest.raises(FeedError, match=limit):
            fetch_table(layer.address, "1=1")
    assert len(layer.asked) == 1
