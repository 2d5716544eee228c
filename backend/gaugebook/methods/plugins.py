"""Installed packages that add methods. One that is at fault is left out whole, and the rest runs."""

import logging
import re
from collections import Counter
from dataclasses import dataclass, field, replace
from importlib.metadata import EntryPoint, entry_points
from importlib.resources import files
from importlib.resources.abc import Traversable
from types import ModuleType

from gaugebook.methods.declarations import DeclarationError, Declarations

GROUP = "gaugebook.methods"

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Plugin:
    name: str
    """Of its entry point. All its ids start with this."""
    release: str
    """Its distribution, with the version."""
    package: str
    declarations: Declarations = field(default_factory=Declarations)
    fault: str = ""

    @property
    def folder(self) -> Traversable:
        return files(self.package)

    def left_out(self, fault: str) -> "Plugin":
        return replace(self, declarations=Declarations(), fault=fault)


def find_plugins(built_in: Declarations) -> list[Plugin]:
    found = sorted(
        (_load(each, built_in) for each in entry_points(group=GROUP)), key=lambda each: each.release
    )
    plugins = [_unless_clashing(each, found) for each in found]
    for each in plugins:
        if each.fault:
            _log.warning("The plug-in “%s” (%s) is left out: %s.", each.name, each.release, each.fault)
    return plugins


def _load(entry: EntryPoint, built_in: Declarations) -> Plugin:
    release = f"{entry.dist.name} {entry.dist.version}" if entry.dist else entry.value
    plugin = Plugin(entry.name, release, entry.value)
    try:
        package = entry.load()
        if not isinstance(package, ModuleType) or not hasattr(package, "__path__"):
            raise DeclarationError(f"its entry point must name a package, and {entry.value} is none")
        plugin = replace(plugin, declarations=Declarations.of(package))
        _check_ids(plugin, built_in)
        _check_methods(plugin, built_in)
    except DeclarationError as error:
        return plugin.left_out(str(error))
    except Exception as error:
        # Another's code can fail in any way, and must not lock a laboratory out of its records.
        return plugin.left_out(f"it cannot be loaded ({type(error).__name__}: {error})")
    return plugin


def _check_ids(plugin: Plugin, built_in: Declarations) -> None:
    if not re.fullmatch("[a-z][a-z0-9]*", plugin.name) or plugin.name == "procedure":
        raise DeclarationError("its name must be one word of lower-case letters and digits, not “procedure”")
    ids, taken = plugin.declarations.ids, built_in.ids
    if not ids:
        raise DeclarationError(f"no module of {plugin.package} declares anything")
    for (what, name), count in Counter(ids).items():
        if (what, name) in taken:
            raise DeclarationError(f"the {what} “{name}” is one of Gaugebook's own")
        if not re.fullmatch(f"{plugin.name}(-[a-z0-9]+)+", name):
            raise DeclarationError(f"the {what} “{name}” needs an id like “{plugin.name}-some-words”")
        if count > 1:
            raise DeclarationError(f"it declares the {what} “{name}” twice")


def _check_methods(plugin: Plugin, built_in: Declarations) -> None:
    own = plugin.declarations
    kinds = {kind.id for kind in (*built_in.equipment_kinds, *own.equipment_kinds)}
    for method in own.methods:
        section = f"templates/methods/{method.id}.html"
        if method.kind == "calibration" and not plugin.folder.joinpath(section).is_file():
            raise DeclarationError(f"the method “{method.id}” needs its certificate section, {section}")
        if unknown := set(method.item_kinds) - kinds:
            raise DeclarationError(f"the method “{method.id}” names no known kind: “{min(unknown)}”")


def _unless_clashing(plugin: Plugin, found: list[Plugin]) -> Plugin:
    """Neither of two is preferred, or the wrong one might take over the other's records."""
    if others := [each.release for each in found if each.name == plugin.name and each is not plugin]:
        return plugin.left_out(f"{others[0]} has a plug-in of the same name. Uninstall one of them")
    return plugin
