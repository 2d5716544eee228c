import datetime
from typing import Annotated

from gaugebook.lab.files.schemas import Upload
from gaugebook.lab.views import View
from gaugebook.methods.about import About
from gaugebook.methods.form import Form


class SealKeyData(Form):
    file: Annotated[
        Upload | None,
        About("PKCS#12 file", control="file", help="Without one, a self-signed key is generated."),
    ] = None
    pass_phrase: Annotated[str, About("Its pass phrase", control="password")] = ""


class SealKeyView(View):
    id: int
    fingerprint: str
    """The SHA-256 of its certificate."""
    subject: str
    is_self_signed: bool
    certificates: str
    """Its chain, as PEM."""
    expires_at: datetime.datetime
    created_at: datetime.datetime
    retired_at: datetime.datetime | None
