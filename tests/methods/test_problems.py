import pytest
from pydantic import Field, create_model

from gaugebook.methods.problems import InvalidInputError, validate


@pytest.mark.parametrize(("fewest", "wanted"), [(1, "1 entry"), (2, "2 entries"), (11, "11 entries")])
def test_a_list_that_is_too_short_is_told_its_length(fewest: int, wanted: str) -> None:
    model = create_model("Table", rows=(list[int], Field(min_length=fewest)))

    with pytest.raises(InvalidInputError, match=f"^rows: needs at least {wanted}$"):
        validate(model, {"rows": []})
