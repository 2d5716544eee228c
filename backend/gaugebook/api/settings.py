from typing import Any

from fastapi import APIRouter, Response

from gaugebook.api.caller import Caller
from gaugebook.api.shapes import download, file_route, patch_of
from gaugebook.lab.settings import operations
from gaugebook.lab.settings.schemas import LogoData, SettingsData, SettingsView

router = APIRouter(prefix="/settings", tags=["Settings"])


class SettingsPatch(patch_of(SettingsData)):  # type: ignore[misc]
    pass


@router.get("")
def get_settings(actor: Caller) -> SettingsView:
    return operations.get_settings(actor)


@router.patch("")
def update_settings(actor: Caller, body: SettingsPatch) -> SettingsView:
    return operations.update_settings(actor, body.changes)


@router.patch("/limits/{name}")
def update_limits(actor: Caller, name: str, body: dict[str, Any]) -> SettingsView:
    return operations.update_limits(actor, name, body)


@router.get("/logo", **file_route("image/png"))
def get_logo(actor: Caller) -> Response:
    return download(operations.get_logo(actor))


@router.put("/logo")
def set_logo(actor: Caller, body: LogoData) -> SettingsView:
    return operations.set_logo(actor, body)


@router.delete("/logo")
def remove_logo(actor: Caller) -> SettingsView:
    return operations.set_logo(actor, None)
