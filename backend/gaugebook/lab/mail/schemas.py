import datetime
import re
from typing import Annotated

from pydantic import AfterValidator

from gaugebook.lab.views import View


def _is_an_address(text: str) -> str:
    # A mail program would read what follows `=?` as encoded.
    if text and not re.fullmatch(r"(?!.*=\?)[\w.!#$%&'*+/=?^`{|}~-]+@[\w-]+(\.[\w-]+)*", text):
        raise ValueError("must be one e-mail address, such as quality@example.org")
    return text


Address = Annotated[str, AfterValidator(_is_an_address)]


class MessageView(View):
    id: int
    recipient: str
    subject: str
    created_at: datetime.datetime
    next_attempt_at: datetime.datetime | None
    sent_at: datetime.datetime | None
    failure: str
