import pytest

from nearcap_book import locations
from nearcap_book.parameters import chapter_model


@pytest.mark.parametrize("paper", locations.papers())
@pytest.mark.parametrize("value", ["nan", "inf", "1e300", "-1e300"])
def test_every_number_of_every_chapter_has_limits(paper, value):
    model = chapter_model(paper)
    for name, field in model.model_fields.items():
        if field.annotation not in (str, list[str]):
            with pytest.raises(ValueError, match=name):
                model.read({name: value})
