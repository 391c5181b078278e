"""Real Chromium, signed in to `lifecycle serve` on a loopback port of its own."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright


@contextmanager
def serving(*options):
    """Yields the sign-in link that the command prints."""
    command = [sys.executable, "-m", "lifecycle", "serve", "--port", "0", *map(str, options)]
    environment = {name: value for name, value in os.environ.items() if name != "LIFECYCLE_TOKEN"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as server:
        try:
            yield server.stdout.readline().split()[1]
        finally:
            server.terminate()


@contextmanager
def signed_in_to(*options):
    chromium = shutil.which("chromium")
    if not chromium:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no chromium on PATH")
    with serving(*options) as link, sync_playwright() as playwright:
        assert link.startswith("http://127.0.0.1:")
        browser = playwright.chromium.launch(executable_path=chromium)
        context = browser.new_context(base_url=link, locale="ja-JP")
        context.new_page().goto(link)
        expect.set_options(timeout=30_000)
        yield context
        browser.close()


@contextmanager
def watched_page(context):
    """Any dialog, script error or breach of the content policy fails the test."""
    page, trouble = context.new_page(), []
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("pageerror", trouble.append)
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    yield page
    page.close()
    assert trouble == []
