"""The parameters that several groups of routes share."""

from typing import Annotated

from fastapi import Path, Query

from lifecycle.basics.fields import CONTRACT_ID
from lifecycle.web.schemas import MAX_PAGE

ID, NAME, LARGEST = f"^{CONTRACT_ID}$", "^[a-z0-9_]{1,64}$", 2**53
ContractId = Annotated[str, Path(pattern=ID)]
After = Annotated[int, Query(ge=0, le=LARGEST, description="The `next` of the page before")]
Skip = Annotated[int, Query(ge=0, le=LARGEST, description="How many to skip")]
Limit = Annotated[int, Query(ge=1, le=MAX_PAGE)]


def name_of(by: object) -> str:
    if not isinstance(by, str):
        raise TypeError(f"the `writer` dependency must return a name as a str, not {type(by).__name__}")
    return by
