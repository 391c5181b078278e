"""The console lets nothing out of a shadow book, and says why in Japanese."""

import pytest

from tests.web.support import text_of


@pytest.mark.parametrize("path", ["/letters/print", "/debits", "/exports/grid"])
def test_an_outlet_is_refused(book, clerk, path):
    book.office.start_shadow()
    book.adopt(contact="post")
    book.record("invoice", yen=5000)
    assert "並行稼働中" in text_of(clerk.post(path, {"day": "2024-09-02"}))


def test_the_pages_say_that_it_is_a_shadow(book, clerk):
    assert "並行稼働" not in clerk.read("/")
    book.office.start_shadow()
    assert "並行稼働" in clerk.read("/")
