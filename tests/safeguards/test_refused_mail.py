"""A refusal that is the sender's fault."""

import socket

from aiosmtpd.controller import Controller

from lifecycle import SenderFailure
from tests.desk import Postbox
from tests.safeguards.support import ADOPT, ISSUER, deploy

WORDS = "554 5.7.1 Relay access denied"


class Refusing(Postbox):
    def send(self, letter):
        self.letters.append(letter)
        raise SenderFailure(WORDS)


def test_it_stops_keeps_email_as_email_and_has_one_task_until_mail_goes(desk):
    for number in range(5):
        desk.adopt(f"C{number}")
        desk.record("invoice", f"C{number}", yen=8000)
    server = Refusing()
    reports = [desk.office.deliver(email=server, post=desk.postbox, retry_now=True) for _ in range(12)]
    assert {(each.deferred, each.moved_to_post) for each in reports} == {(3, 0)} and len(server.letters) == 36
    (task,) = desk.office.tasks()
    assert (task.contract, task.urgent) == (None, True) and WORDS in task.text
    assert desk.office.health().problems == ("mail_refused",)
    assert desk.office.deliver(email=desk.postbox, retry_now=True).sent == 5
    assert {letter.channel for letter in desk.postbox.letters} == {"email"} and desk.office.tasks() == []


def test_the_command_shows_the_servers_words_and_exits_1(lifecycle, tmp_path):
    class Server:
        reply = WORDS

        async def handle_RCPT(self, server, session, envelope, address, options):
            envelope.rcpt_tos.append(address)
            return self.reply

    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    smtp = f'[smtp]\nhost = "127.0.0.1"\nport = {port}\nsecurity = "plain"\nsender = "info@example.com"\n'
    deploy(tmp_path / "here", ISSUER + smtp)
    lifecycle(f'{ADOPT} contact=email customer={{"name":"見本","email":"c1@example.com"}}')
    lifecycle("record C1 invoice yen=8000")
    controller = Controller(Server(), hostname="127.0.0.1", port=port)
    controller.start()
    try:
        for status, said in (lifecycle("deliver"), lifecycle("deliver")):
            assert status == 1 and "Relay access denied" in said
        controller.handler.reply = "250 OK"
        status, said = lifecycle("deliver --retry-now")
        assert status == 0 and said.startswith("1 sent")
    finally:
        controller.stop()
