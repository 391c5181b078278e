"""Trading a token for a session."""

from typing import Annotated

from fastapi import Depends, HTTPException, Request, Response
from fastapi.responses import RedirectResponse

from lifecycle.web.console.context import Console, Reader, cookie_name, posted_form, router
from lifecycle.web.console.rendering import render

pages = router()
_WHY_NOT = {
    401: "トークンが正しくありません。",
    429: "失敗が続いたため、受付を止めています。1分ほど待ってからお試しください。",
}


@pages.get("/sign-in")
def sign_in_page(request: Request, token: str = "") -> Response:
    """A lasting token is never taken from a URL, where the browser's history would keep it."""
    if token and request.app.state.console.authenticator.link_token:
        return _sign_in(request, token)
    return render("sign_in", session=None, message="", why_not="")


@pages.post("/sign-in")
def sign_in(request: Request, form: Annotated[dict[str, str], Depends(posted_form)]) -> Response:
    return _sign_in(request, form.get("token", "").strip())


def _sign_in(request: Request, token: str) -> Response:
    console: Console = request.app.state.console
    try:
        operator = console.authenticator.authenticate(request, token)
    except HTTPException as error:
        why_not = _WHY_NOT[error.status_code]
        return render("sign_in", status=error.status_code, session=None, message="", why_not=why_not)
    response = RedirectResponse("/", 303)
    secure = request.url.scheme == "https"
    response.set_cookie(cookie_name(request), console.sign_in(operator), httponly=True, secure=secure)
    return response


@pages.post("/sign-out")
def sign_out(request: Request, context: Reader) -> Response:
    context.session.expires = float("-inf")
    response = context.go_to("/sign-in")
    response.delete_cookie(cookie_name(request))
    return response
