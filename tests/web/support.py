"""A served book, and a browser of sorts that reads pages and posts their forms."""

import re
from html import unescape

from fastapi.testclient import TestClient

from lifecycle.web.access import Authenticator, Operator, digest_of
from lifecycle.web.app import create_app

WRITER, READER = "a-token-that-may-write", "a-token-that-may-only-read"
OPERATORS = {digest_of(WRITER): Operator("desk1", "write"), digest_of(READER): Operator("audit", "read")}
MARKUP = '<img src=x onerror="alert(1)">\n<script>alert(2)</script> {{ 7*7 }} 𠮷田'


def app_of(desk, **authenticator):
    return create_app(desk.office, authenticator=Authenticator(OPERATORS, **authenticator))


def client_of(app, token=None):
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    return TestClient(app, base_url="http://localhost", headers=headers)


def text_of(response):
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


def hidden_in(response):
    return dict(re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', response.text))


class Clerk:
    def __init__(self, app, token=WRITER):
        self.client = client_of(app)
        self.csrf = hidden_in(self.client.post("/sign-in", data={"token": token}))["csrf"]

    def read(self, path):
        response = self.client.get(path)
        assert response.status_code == 200
        return text_of(response)

    def post(self, path, fields=(), **options):
        return self.client.post(path, data={"csrf": self.csrf, **dict(fields)}, **options)

    def upload(self, kind, text, name="file.csv"):
        return self.post("/imports", {"kind": kind}, files={"file": (name, text.encode())})

    def submit(self, page, action, fields=()):
        """Post that page's form whose path starts with `action`."""
        path, form = re.search(f'action="({action}[^"]*)"(.*?)</form>', page.text, re.DOTALL).groups()
        hidden = re.findall(r'type="hidden" name="(\w+)"(?: value="([^"]*)")?', form)
        return self.post(path, {**dict(hidden), **dict(fields)})

    def confirm(self, path, fields, quote=None):
        return self.post(path, {**fields, **hidden_in(quote or self.post(path, fields)), "confirm": ""})
