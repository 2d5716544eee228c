from typing import Any

from fastapi import APIRouter, Response

from gaugebook.api.caller import Caller, Editor
from gaugebook.api.shapes import download, file_route, patch_of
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
