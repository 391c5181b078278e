"""The check of a template's attributes, and the shapes that it goes by."""

import pytest

from lifecycle import Deployment, InputError
from lifecycle.api.deployment import check_templates
from lifecycle.letters.attributes import unknown_attributes
from lifecycle.letters.rendering import Renderer
from lifecycle.letters.sandbox import Sandbox
from lifecycle.letters.shapes import SHAPES, Keyed
from lifecycle.letters.sources import Sources
from lifecycle.letters.values import VALUES
from tests.letters.support import APPLICATIONS, CUSTOMER, SAMPLE_ISSUER, Story, billed, joining, on


def assert_fits(value, shape, path):
    match shape:
        case _ if value is None or shape is None:
            pass
        case dict():
            assert set(value) - {"source"} == set(shape), path  # a rule has it only once it has been cited
            for key in shape:
                assert_fits(value[key], shape[key], f"{path}.{key}")
        case Keyed():
            assert_fits(list(value.values()), [shape.each], path)
        case list() | tuple():
            assert isinstance(value, list | tuple), path
            for each, part in zip(value, shape * len(value) if type(shape) is list else shape, strict=True):
                assert_fits(each, part, path)
        case _:
            assert isinstance(value, shape), path


def test_the_shapes_are_those_of_the_real_values():
    assert set(SHAPES) == set(VALUES)
    leaving = on("2024-11-20", "cancel", end="2024-12-20")
    for story in (billed(), *(Story(pack, *joining(pack), leaving) for pack in APPLICATIONS)):
        for notice, related in story.notices:
            sources = Sources(notice, related, "C-1", "0" * 22, CUSTOMER, SAMPLE_ISSUER, story.rules)
            for name, value_of in VALUES.items():
                if notice.details.summary or name not in (
                    "contract",
                    "plan",
                    "prices",
                    "options",
                    "campaigns",
                ):
                    assert_fits(value_of(sources), SHAPES[name], name)


def test_the_shipped_templates_ask_only_for_what_there_is():
    Renderer().check_attributes()


@pytest.mark.parametrize(
    "text",
    [
        "{{ customer.XX }}",
        "{{ customer['XX']|default('') }}",
        "{% if cause == 'never' %}{% elif terms.late_interest.XX %}{% endif %}",
        "{% for bill in invoices %}{% for line in bill.lines %}{{ line.usage.XX }}{% endfor %}{% endfor %}",
        "{% for option in options if option.add_on.XX %}{% endfor %}",
        "{% for code, rule in terms.termination|items %}{{ rule.XX }}{% endfor %}",
        "{% if day %}{% set fee = plan.cancellation_fee %}{% endif %}{{ fee.XX }}",
        "{% with last = sums|sort(attribute='date')|last %}{{ last.XX }}{% endwith %}",
        "{% macro m(fee) %}{{ fee.XX }}{% endmacro %}{{ m(terms.admin_fee) }}",
        "{% macro unused() %}{{ issuer.XX }}{% endmacro %}",
        "{{ sums|sum(attribute='XX') }}",
        "{{ invoices[1:]|selectattr('XX')|list }}",
        "{{ words.charges.XX }}",
        "{{ sums.XX }}",
        "{{ day.XX }}",
        "{% for each in sums %}{{ loop.XX }}{% endfor %}",
    ],
)
def test_a_misspelt_attribute_is_found_wherever_it_stands(text):
    [(_, cause)] = unknown_attributes(Sandbox().parse(text), SHAPES)
    assert "'XX'" in cause


@pytest.mark.parametrize(
    "text",
    [
        "{{ day.year }}{{ customer.name.strip() }}{{ terms.documents.receipt.name }}{{ invoices[0].due }}",
        "{% for each in sums %}{{ loop.index0 }}{{ loop.depth0 }}{{ loop.previtem.yen }}{% endfor %}",
        "{% set it = customer %}{% if day %}{% set it = issuer %}{% endif %}{{ it.phone }}",
        "{% set it = customer %}{% for it in sums %}{{ it.yen }}{% endfor %}{{ it.name }}",
        "{% macro m(it) %}{{ m({'inner': it}) }}{% endmacro %}{{ m(customer) }}",
    ],
)
def test_a_sound_template_passes(text):
    assert unknown_attributes(Sandbox().parse(text), SHAPES) == []


def test_the_check_names_the_part_once_and_the_templates_still_load(tmp_path):
    part = tmp_path / "templates/parts/how_to_pay.j2"
    part.parent.mkdir(parents=True)
    part.write_text("\n{% if cause == 'seldom' %}{{ customer.nmae }}{% endif %}\n")
    with pytest.raises(InputError, match="no 'nmae' here") as caught:
        check_templates(Deployment(folder=tmp_path))
    assert [(each.file, each.line) for each in caught.value.problems] == [(str(part), 2)]
    assert billed().body("invoice", renderer=Renderer(own_templates=tmp_path / "templates"))
