from collections.abc import Mapping
from typing import Any

from gaugebook.formats.images import as_logo
from gaugebook.lab.errors import NotFoundError
from gaugebook.lab.files import store
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.permissions import Permission
from gaugebook.lab.settings.schemas import LogoData, SettingsData, SettingsView
from gaugebook.lab.views import assign, revised
from gaugebook.methods.catalogue import limit_groups
from gaugebook.methods.problems import InvalidInputError, validate


def get_settings(actor: Actor) -> SettingsView:
    with actor.reading(Permission.OWN_ACCOUNT) as work:
        return _view(work)


def update_settings(actor: Actor, changes: Mapping[str, Any]) -> SettingsView:
    with actor.changing(Permission.ADMINISTER, "settings.update") as work:
        assign(work.settings, dict(revised(SettingsData, work.settings, changes)))
        return _view(work)


def update_limits(actor: Actor, name: str, changes: Mapping[str, Any]) -> SettingsView:
    with actor.changing(Permission.ADMINISTER, "settings.limits") as work:
        if name not in limit_groups():
            raise NotFoundError(f"There are no limits named “{name}”.")
        present = limits_of(work, name)
        changed = validate(limit_groups()[name].models[0], present | dict(changes)).model_dump(mode="json")
        if "revision" in present:
            changed["revision"] = present["revision"]
            changed["revision"] += changed != present
        work.settings.limits = work.settings.limits | {name: changed}
        return _view(work)


def set_logo(actor: Actor, data: LogoData | None) -> SettingsView:
    actor.require(Permission.ADMINISTER)
    try:
        image = as_logo(data.file.content) if data else None
    except ValueError as error:
        raise InvalidInputError.at("file", str(error)) from None
    with actor.changing(Permission.ADMINISTER, "settings.logo") as work:
        work.settings.logo_sha256 = store.store(work, image) if image else None
        return _view(work)


def get_logo(actor: Actor) -> Download:
    with actor.reading(Permission.OWN_ACCOUNT) as work:
        if work.settings.logo_sha256 is None:
            raise NotFoundError("The laboratory has no logo.")
        return Download("logo.png", store.load(work, work.settings.logo_sha256), "image/png")


def mark_as_demo(actor: Actor) -> None:
    """From here on every document says that it is a demonstration. There is no way back."""
    with actor.changing(Permission.ADMINISTER, "settings.demo") as work:
        work.settings.is_demo = True


def limits_of(work: Work, name: str) -> dict[str, Any]:
    return (
        limit_groups()[name]
        .models[0]
        .model_validate(work.settings.limits.get(name, {}))
        .model_dump(mode="json")
    )


def _view(work: Work) -> SettingsView:
    limits = {name: limits_of(work, name) for name in limit_groups()}
    return SettingsView.model_validate(work.settings).model_copy(update={"limits": limits})
