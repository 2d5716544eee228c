"""Where the templates are that come with Gaugebook and with its plug-ins."""

from collections.abc import Callable

from jinja2 import BaseLoader, ChoiceLoader, Environment, PackageLoader, TemplateNotFound

from gaugebook.methods.catalogue import plugins


class _PluginTemplates(BaseLoader):
    def get_source(
        self, environment: Environment, template: str
    ) -> tuple[str, str | None, Callable[[], bool] | None]:
        having = (each for each in plugins() if not each.fault and (each.folder / "templates").is_dir())
        for plugin in having:
            try:
                return PackageLoader(plugin.package).get_source(environment, template)
            except TemplateNotFound:
                continue
        raise TemplateNotFound(template)


def shipped_templates() -> BaseLoader:
    """A plug-in adds templates, and replaces none."""
    return ChoiceLoader([PackageLoader("gaugebook_templates", "."), _PluginTemplates()])
