from gaugebook.lab.audit.schemas import AuditEntryView, AuditQuery, FeedEvent, FeedQuery
from gaugebook.lab.audit.tables import AuditEntry
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.lists import Page, page_of_rows
from gaugebook.lab.views import as_views, view_with


def list_entries(actor: Actor, query: AuditQuery) -> Page[AuditEntryView]:
    with actor.reading() as work:
        return page_of_rows(work, AuditEntry, query, as_views(AuditEntryView))


def list_events(actor: Actor, query: FeedQuery) -> Page[FeedEvent]:
    """Writers take turns, and each numbers its entries in its turn. So no lower id can appear later."""
    with actor.reading() as work:
        return page_of_rows(
            work,
            AuditEntry,
            query,
            lambda rows: [view_with(FeedEvent, each, fields=list(each.changes)) for each in rows],
        )
