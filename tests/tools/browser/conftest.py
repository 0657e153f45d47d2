import pytest

from tools.browser.inspection import BOOK, offline_chromium


@pytest.fixture(scope="session")
def chromium():
    assert (BOOK / "index.html").is_file(), f"{BOOK} holds no book; run `make book` first"
    with offline_chromium() as context:
        yield context
