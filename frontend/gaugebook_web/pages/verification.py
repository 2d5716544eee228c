"""The public page that a certificate's QR code opens. It shows no result and no customer."""

from fastapi import APIRouter, Request, Response, UploadFile

from gaugebook.lab.certificates.verifying import status_by_token
from gaugebook_web.rendering import plain_page

router = APIRouter()


@router.get("/verify/{token}")
def status(request: Request, token: str) -> Response:
    return plain_page("verify.html", document=status_by_token(request.app.state.laboratory, token))


@router.post("/verify/{token}")
def check_file(request: Request, token: str, file: UploadFile | None = None) -> Response:
    content = file.file.read() if file else None
    return plain_page("verify.html", document=status_by_token(request.app.state.laboratory, token, content))
