"""Requests made from the OpenAPI document, valid and not, against a book in this process."""

import os

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import content_type_conformance, response_schema_conformance

from tests.desk import Desk
from tests.web.support import WRITER, app_of

EXAMPLES = int(os.environ.get("LIFECYCLE_TEST_EXAMPLES", "12"))  # for each operation and mode
AUTHORISED = {"Authorization": f"Bearer {WRITER}", "Host": "localhost"}
TODAY = "2024-11-01"


@pytest.fixture(scope="module")
def schema(tmp_path_factory):
    desk = Desk(f"sqlite:///{tmp_path_factory.mktemp('book')}/book.db").in_arrears()
    desk.on(TODAY).office.run()
    yield schemathesis.openapi.from_asgi("/api/openapi.json", app_of(desk), headers=AUTHORISED)
    desk.office.close()


@pytest.mark.parametrize("mode", GenerationMode)
def test_no_request_brings_a_5xx_or_an_answer_outside_the_document(schema, mode):
    statuses = set()

    @settings(
        max_examples=EXAMPLES,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate],
    )
    @given(st.data())
    def send(cases, data):
        case = data.draw(cases)
        # Left to chance, hardly any request would name a contract or a day that the engine takes.
        if "/contracts/" in case.path and data.draw(st.integers(0, 3)) < 3:
            case.path_parameters, case.query = {"id": "C1"}, {} if case.method == "POST" else case.query
            if isinstance(case.body, dict) and "date" in case.body:
                case.body["date"] = TODAY
        checks = [not_a_server_error, content_type_conformance, response_schema_conformance]
        response = case.call(headers=AUTHORISED)
        case.validate_response(response, checks=checks)
        statuses.add(response.status_code)

    for result in schema.get_all_operations():
        operation = result.ok()
        if mode == GenerationMode.POSITIVE or operation.path != "/api/health":
            send(operation.as_strategy(generation_mode=mode))
    assert statuses >= ({200, 404} if mode == GenerationMode.POSITIVE else {422})
