from functools import partial
from typing import Any

from fastapi import APIRouter, Request, Response

from gaugebook.api.caller import Caller, Creator, Editor
from gaugebook.api.shapes import Filters, Listing, download, file_route, listing, patch_of
from gaugebook.lab.lists import Query
from gaugebook.lab.seals import operations as seals
from gaugebook.lab.seals.schemas import SealKeyData, SealKeyView
from gaugebook.lab.settings import operations
from gaugebook.lab.settings.schemas import Picture, PictureData, SettingsData, SettingsView

router = APIRouter(prefix="/settings", tags=["Settings"])


class SettingsPatch(patch_of(SettingsData)):  # type: ignore[misc]
    pass


@router.get("")
def get_settings(actor: Caller) -> SettingsView:
    return operations.get_settings(actor)


@router.patch("")
def update_settings(actor: Editor, body: SettingsPatch) -> SettingsView:
    return operations.update_settings(actor, body.changes)


@router.patch("/limits/{name}")
def update_limits(actor: Editor, name: str, body: dict[str, Any]) -> SettingsView:
    return operations.update_limits(actor, name, body)


@router.get("/pictures/{picture}", **file_route("image/png"))
def get_picture(actor: Caller, picture: Picture) -> Response:
    return download(operations.get_picture(actor, picture))


@router.put("/pictures/{picture}")
def set_picture(actor: Caller, picture: Picture, body: PictureData) -> SettingsView:
    """The laboratory's logo, or its accreditation mark."""
    return operations.set_picture(actor, picture, body)


@router.delete("/pictures/{picture}")
def remove_picture(actor: Caller, picture: Picture) -> SettingsView:
    return operations.set_picture(actor, picture, None)


@router.get("/seal-keys")
def list_seal_keys(request: Request, actor: Caller, query: Filters[Query]) -> Listing[SealKeyView]:
    return listing(request, query, partial(seals.list_keys, actor))


@router.post("/seal-keys", status_code=201)
def rotate_seal_key(actor: Creator, body: SealKeyData) -> SealKeyView:
    """Seal with a new key from now on. Documents of the former ones still verify."""
    return seals.rotate_key(actor, body)
