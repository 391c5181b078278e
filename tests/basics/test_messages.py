"""Errors by code, and the key that was probably meant."""

import ast
import pickle
from pathlib import Path
from string import Formatter

import pytest

import lifecycle
from lifecycle import BackOffice, ConflictError, Deployment, InputError, NotFoundError
from lifecycle.api.contracts import parse_fact
from lifecycle.basics.messages import Message, catalogue

PAYMENT = {"type": "payment", "date": "2024-09-10", "yen": 100}
APPLY = {"type": "apply", "date": "2024-09-10", "plan": "tokyo_v", "amperes": 30, "reading_day": 10}


def error_in(event):
    with pytest.raises(InputError) as raised:
        parse_fact(event)
    return raised.value


def test_every_message_in_the_source_has_both_languages_and_all_their_values():
    calls = [
        node
        for file in Path(lifecycle.__file__).parent.rglob("*.py")
        if "Message(" in (source := file.read_text(encoding="utf-8"))
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Message"
    ]
    coded = [call for call in calls if isinstance(call.args[0], ast.Constant)]
    assert len(coded) > 50
    for call in coded:
        entry = catalogue()[call.args[0].value]
        needed = {name for _, name, _, _ in Formatter().parse(entry["en"] + entry["ja"]) if name}
        assert needed <= {each.arg for each in call.keywords}, entry


def test_an_error_has_its_code_its_english_and_its_japanese():
    with BackOffice("sqlite://") as office, pytest.raises(NotFoundError) as raised:
        office.close_task(7)
    error = raised.value
    assert (error.code, str(error), error.japanese) == (
        "no_task",
        "there is no task 7",
        "要対応 7 はありません。",
    )


def test_an_error_keeps_its_code_between_processes_and_may_have_none():
    copied = pickle.loads(pickle.dumps(ConflictError(Message("no_receipt", id=3))))
    assert (copied.code, copied.japanese) == ("no_receipt", "仮受金 3 はありません。")
    assert (ConflictError("as it is").code, InputError("as it is").japanese) == ("", "as it is")


@pytest.mark.parametrize(
    ("fields", "code", "english", "japanese"),
    [
        (
            {"date": "{x}"},
            "not_a_day",
            "date: '{x}' is not a day written as YYYY-MM-DD",
            "日付は 2024-04-01 の形",
        ),
        ({"yen": 0}, "greater_than", "yen: Input should be greater than 0", "0 より大きい値に"),
        ({"yen": []}, "bad_value", "yen: Input should be a valid integer", "形式が正しくありません"),
    ],
)
def test_a_validators_error_has_a_code_too(fields, code, english, japanese):
    error = error_in(PAYMENT | fields)
    assert (error.code, str(error)) == (code, english)
    assert error.japanese.startswith(japanese)


@pytest.mark.parametrize(
    ("event", "nearest"),
    [
        (PAYMENT | {"methd": "card"}, "method"),
        (PAYMENT | {"Method": "card"}, "method"),
        (PAYMENT | {"colour": "red"}, None),
        (PAYMENT | {"amperess": 30}, None),  # another event's
        (APPLY | {"customer": {"adress": "x"}}, "address"),
        (APPLY | {"prices": {"fixed": 1, "tiers": [{"upto": 1}]}}, "up_to"),
        ({"type": "usage", "date": "2024-09-10", "fromm": "2024-08-10"}, "from"),
        (
            {"type": "void", "date": "2024-09-10", "fact": "2", "instead": PAYMENT | {"invoise": "1"}},
            "invoice",
        ),
    ],
)
def test_an_unknown_key_suggests_the_nearest_known_one(event, nearest):
    (cause,) = [each.cause for each in error_in(event).problems if each.cause.startswith("unknown key")]
    assert cause == (f"unknown key. Did you mean '{nearest}'?" if nearest else "unknown key")


def test_a_misspelt_key_in_a_file_is_told_with_its_line(tmp_path):
    (tmp_path / "lifecycle.toml").write_text('[operators.role]\nrole = "read"\ntoken_evn = "X"\n')
    with pytest.raises(InputError, match=r"toml:3: operators.role.token_evn: .* mean 'token_env'"):
        Deployment.load(tmp_path)


def test_only_the_first_of_very_many_unknown_keys_get_a_suggestion():
    codes = [each.code for each in error_in(PAYMENT | {f"method{n}": 1 for n in range(30)}).problems]
    assert codes == ["misspelt_key"] * 20 + ["unknown_key"] * 10
