"""A book remembers its deployment, and a real one sends nothing from the sample issuer or to nobody."""

import shutil

import pytest

from lifecycle import ConflictError, Deployment
from lifecycle.office.setup.safeguards import Safeguards
from tests.desk import CUSTOMER, Desk
from tests.safeguards.support import ADOPT, ISSUER, OWN_WORDS, REGISTRATION, deploy, open_with


def with_an_invoice(desk, folder, **fields):
    open_with(desk, folder)
    desk.adopt(**fields)
    desk.record("invoice", yen=8000)
    return desk


def invoice_sent(desk):
    (letter,) = desk.deliver().postbox.of_kind("invoice")
    return letter.body


def test_a_bare_process_uses_the_issuer_templates_and_safeguards_but_not_the_mail_server(desk, tmp_path):
    smtp = '[smtp]\nhost = "127.0.0.1"\nsender = "info@example.com"\n'
    with_an_invoice(desk, deploy(tmp_path / "home", ISSUER + smtp, templates=True))
    bare = open_with(desk, None)
    assert (bare.health().safeguards_off, bare.deployment.smtp) == ((), None)
    assert REGISTRATION in (body := invoice_sent(desk)) and OWN_WORDS in body


def test_a_bare_process_that_started_first_learns_of_the_deployment(desk, tmp_path):
    desk.adopt()
    desk.record("invoice", yen=8000)
    open_with(Desk(desk.database), deploy(tmp_path / "home", templates=True)).close()
    assert REGISTRATION in (body := invoice_sent(desk)) and OWN_WORDS in body


def test_a_bare_process_sees_an_edit_that_no_command_has_read(desk, tmp_path):
    with_an_invoice(desk, deploy(tmp_path / "home", ""))
    deploy(tmp_path / "home")
    open_with(desk, None)
    assert REGISTRATION in invoice_sent(desk)


def test_on_another_machine_the_remembered_issuer_serves_a_deployment_with_no_files(desk, tmp_path):
    with_an_invoice(desk, deploy(tmp_path / "home"))
    shutil.rmtree(tmp_path / "home")
    assert open_with(desk, None).health().safeguards_off == ()
    assert REGISTRATION in invoice_sent(desk)


def test_without_its_templates_a_book_is_read_and_not_written_until_their_folder_is_named(desk, tmp_path):
    with_an_invoice(desk, deploy(tmp_path / "home", templates=True))
    moved = (tmp_path / "home").rename(tmp_path / "moved")
    bare = open_with(desk, None)
    for work in (bare.run, desk.deliver):
        with pytest.raises(ConflictError, match="templates cannot be found"):
            work()
    assert (bare.contract("C1").balance, bare.health().problems) == (8000, ("wrong_deployment",))
    open_with(desk, moved)
    open_with(desk, None)
    assert OWN_WORDS in invoice_sent(desk)


def test_a_folder_restored_elsewhere_with_its_book_is_worked_by_its_own_files(tmp_path):
    home = deploy(tmp_path / "home", templates=True)
    with_an_invoice(Desk(f"sqlite:///{home}/lifecycle.db"), home).office.close()
    copy = shutil.copytree(home, tmp_path / "copy")
    (home / "templates/parts/how_to_pay.j2").write_text("changed since")
    assert OWN_WORDS in invoice_sent(Desk(f"sqlite:///{copy}/lifecycle.db"))


@pytest.mark.parametrize(
    ("issuer", "templates"), [("", True), (ISSUER, False)], ids=["sample", "no templates"]
)
def test_another_folder_is_refused_until_it_is_adopted(desk, tmp_path, issuer, templates):
    with_an_invoice(desk, deploy(tmp_path / "home", templates=True))
    office = open_with(desk, deploy(tmp_path / "other", issuer, templates=templates))
    with pytest.raises(ConflictError, match="not this book's deployment"):
        office.run()
    office.upkeep.adopt_deployment()
    assert office.run().parked == 0


def test_a_process_from_before_an_edit_does_not_undo_it(desk, tmp_path):
    with_an_invoice(desk, deploy(tmp_path / "home"))
    later = Desk(desk.database)
    open_with(later, deploy(tmp_path / "home", ISSUER.replace("9-9-9", "7-7-7")))
    desk.record("payment", yen=1)
    shutil.rmtree(tmp_path / "home")
    assert open_with(later, None).deployment.issuer.address.endswith("7-7-7")
    later.office.close()


def test_a_real_book_neither_sends_nor_prints_under_the_sample_issuer(desk, tmp_path):
    with_an_invoice(desk, deploy(tmp_path / "home", ""), contact="post")
    for work in (desk.deliver, lambda: list(desk.office.print_letters())):
        with pytest.raises(ConflictError, match="sample issuer"):
            work()
    open_with(desk, deploy(tmp_path / "home"))
    assert REGISTRATION in invoice_sent(desk)


@pytest.mark.parametrize("contact", ["email", "post"])
def test_a_letter_to_no_name_waits_with_a_task_while_the_rest_go(desk, tmp_path, contact):
    nameless = {name: value for name, value in CUSTOMER.items() if name != "name"}
    with_an_invoice(desk, deploy(tmp_path / "home"), contact=contact, customer=nameless)
    assert list(desk.office.print_letters()) == []
    desk.adopt("C2", contact=contact)
    desk.record("invoice", "C2", yen=100)
    assert [letter.contract_id for letter in desk.deliver().deliver().postbox.letters] == ["C2"]
    assert ["お名前" in task.text for task in desk.office.tasks(contract="C1")] == [True]
    desk.record("change_details", customer={"name": "見本 一郎"})
    assert len(desk.deliver().postbox.of_kind("invoice")) == 2 and desk.office.tasks(contract="C1") == []


def test_init_turns_every_safeguard_on_and_health_names_those_that_are_off(lifecycle, tmp_path):
    lifecycle("init .")
    assert Deployment.load(".").safeguards.turned_off == ()
    status, said = lifecycle("health")
    assert status == 0 and "safeguards all on" in said
    file = tmp_path / "here/lifecycle.toml"
    file.write_text(file.read_text().replace("clock = true", "clock = false"))
    status, said = lifecycle("health")
    assert status == 0 and "off: clock\n" in said


def test_the_manual_lists_every_safeguard(request):
    page = (request.config.rootpath / "docs/safeguards.md").read_text(encoding="utf-8")
    assert [name for name in Safeguards.model_fields if f"| `{name}` |" not in page] == []


def test_health_fails_on_an_empty_book_made_in_the_wrong_folder(lifecycle):
    assert lifecycle("run")[0] == 0
    status, said = lifecycle("health")
    assert status == 1 and "empty_book" in said
    lifecycle(ADOPT)
    assert lifecycle("health")[0] == 0


def test_the_command_shows_and_adopts_a_deployment(lifecycle, tmp_path):
    deploy(tmp_path / "home", templates=True)
    deploy(tmp_path / "other")
    lifecycle("run --home ../home")
    other = "--home ../other --db sqlite:///../home/lifecycle.db"
    statuses = [
        lifecycle(f"{words} {other}")[0] for words in ("deployment", "run", "deployment --adopt", "run")
    ]
    assert statuses == [1, 1, 0, 0]
