"""The shapes that every resource shares: lists, partial changes and downloads."""

import re
from collections.abc import Callable, Sequence
from typing import Annotated, Any, Generic, TypeVar, cast
from urllib.parse import quote

from fastapi import Query, Request, Response
from pydantic import BaseModel, ConfigDict, Field, SkipValidation, create_model

from gaugebook.api.exporting import list_file
from gaugebook.formats.tables.writing import FileFormat
from gaugebook.lab import lists
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.lists import Page

Item = TypeVar("Item")
Asked = TypeVar("Asked", bound=lists.Query)
Filters = Annotated[Item, Query()]


class Listing(BaseModel, Generic[Item]):
    items: list[Item]
    next: str | None


def listing(
    request: Request,
    query: Asked,
    fetch: Callable[[Asked], Page[Item]],
    export: Callable[[Asked, FileFormat], Download] | None = None,
) -> Listing[Item]:
    """A page, or all of them as a file. `export` makes a file of another shape than the items have."""
    if query.format != "json":
        name = request.url.path.rpartition("/")[2]
        file = export(query, query.format) if export else list_file(name, fetch, query, query.format)
        return cast(Listing[Item], download(file))  # FastAPI sends a response as it is.
    page, following = fetch(query), None
    if page.after is not None:
        url = request.url.include_query_params(after=page.after)
        following = f"{request.app.state.laboratory.base_url}{url.path}?{url.query}"
    return Listing(items=page.items, next=following)


def listing_of(
    request: Request, query: lists.Query, items: Sequence[Item], text: Callable[[Item], str]
) -> Listing[Item]:
    """The same for items that are in no table. `q` searches their `text`."""
    return listing(request, query, lambda asked: lists.page_of_list(items, asked, text))


class Patch(BaseModel):
    model_config = ConfigDict(extra="forbid")

    @property
    def changes(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.model_fields_set}


def patch_of(form: type[BaseModel]) -> Any:
    """The body of a PATCH: any of the form's fields. The operation validates them together with the rest."""
    fields: dict[str, Any] = {
        name: (
            Annotated[info.rebuild_annotation() | None, SkipValidation],
            Field(default=None, description=info.description),
        )
        for name, info in form.model_fields.items()
    }
    return create_model(f"{form.__name__}Patch", __base__=Patch, **fields)


def download(file: Download) -> Response:
    name = re.sub(r'[\\/:*?"<>|]', "-", file.name)
    plain = re.sub(r"[^ -~]|[%;]", "_", name)
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name)}"
    return Response(file.content, media_type=file.media_type, headers={"Content-Disposition": disposition})


def file_route(*media_types: str) -> dict[str, Any]:
    content: dict[str, Any] = {each: {} for each in media_types or ["*/*"]}
    return {"response_class": Response, "responses": {200: {"content": content}}}
