from collections.abc import Mapping
from typing import Any

from gaugebook.formats.images import as_logo
from gaugebook.lab.due_dates.scheduling import reschedule_all
from gaugebook.lab.errors import NotFoundError
from gaugebook.lab.files import store
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.permissions import Permission
from gaugebook.lab.settings.schemas import Picture, PictureData, SettingsData, SettingsView
from gaugebook.lab.settings.tables import Settings
from gaugebook.lab.views import assign, revised
from gaugebook.methods.catalogue import limit_groups
from gaugebook.methods.problems import validate


def get_settings(actor: Actor) -> SettingsView:
    with actor.reading(Permission.OWN_ACCOUNT) as work:
        return _view(work)


def update_settings(actor: Actor, changes: Mapping[str, Any]) -> SettingsView:
    with actor.changing(Permission.ADMINISTER, "settings.update") as work:
        settings = work.revise(Settings, 1)
        at_end_of_month = settings.due_at_end_of_month
        assign(settings, dict(revised(SettingsData, settings, changes)))
        if settings.due_at_end_of_month != at_end_of_month:
            reschedule_all(work)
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
        work.revise(Settings, 1).limits = work.settings.limits | {name: changed}
        return _view(work)


def set_picture(actor: Actor, picture: Picture, data: PictureData | None) -> SettingsView:
    actor.require(Permission.ADMINISTER)
    image = as_logo(data.file.content) if data else None
    with actor.changing(Permission.ADMINISTER, f"settings.{picture}") as work:
        setattr(work.settings, f"{picture}_sha256", store.store(work, image) if image else None)
        return _view(work)


def get_picture(actor: Actor, picture: Picture) -> Download:
    with actor.reading(Permission.OWN_ACCOUNT) as work:
        if (sha256 := getattr(work.settings, f"{picture}_sha256")) is None:
            raise NotFoundError(f"The laboratory has no {picture}.")
        return Download(f"{picture}.png", store.load(work, sha256), "image/png")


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
