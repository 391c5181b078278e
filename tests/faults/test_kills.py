"""kill -9, again and again at seeded random points, until the command gets to its end."""

import os
from collections import Counter
from pathlib import Path
from random import Random

from tests.faults.rig import BATCH, CONTRACTS, KILLED, after_statement, die


def test_a_run_that_is_killed_is_finished_by_the_next(site, undisturbed):
    random, progress = Random(1), []
    while (run := site.start("run", after_statement("", random.randint(15, 80), die))).status() == KILLED:
        progress.append(site.notices())
        assert len(progress) < 40
    run.succeeds()
    assert len({done for done in progress if 0 < done < CONTRACTS}) >= 2
    assert all(done % BATCH == 0 for done in progress)
    site.do("deliver")
    assert site.results() == undisturbed("run", "deliver")


def test_an_import_that_is_killed_leaves_nothing_and_can_be_made_again(site, undisturbed, monkeypatch):
    file = Path("payments.csv").resolve()
    rows = (f"S{number:07},2024-12-10,{1000 + number}\n" for number in range(1, CONTRACTS + 1))
    file.write_text("contract,date,yen\n" + "".join(rows))
    command, payments = f"import payments {file}", "SELECT count(*) FROM lifecycle_keys"
    monkeypatch.setattr("lifecycle.exchange.job.BATCH_SIZE", BATCH)
    for write in Random(2).sample(range(2, 2 * CONTRACTS // BATCH), 4):
        assert site.start(command, after_statement("INSERT INTO", write, die)).status() == KILLED
        assert site.sql(payments) == 0
    site.do(command, command, "run", "deliver")
    assert site.sql(payments) == CONTRACTS
    assert site.sql("SELECT sum(yen) FROM lifecycle_ledger WHERE kind = 'payment'") == -61_830
    assert site.results() == undisturbed(command, "run", "deliver")


def test_a_delivery_that_is_killed_loses_nothing_and_repeats_at_most_a_batch(site, undisturbed, monkeypatch):
    sent, replace = Path("sent.log"), os.replace

    def name_and_note(draft, path):
        replace(draft, path)
        with sent.open("a") as log:
            print(Path(path).name, file=log)

    monkeypatch.setattr(os, "replace", name_and_note)
    site.do("run")
    random, kills = Random(3), 0
    while True:
        killer = after_statement("UPDATE lifecycle_outbox", random.randint(2, 5), die)
        if (delivering := site.start("deliver", killer)).status() != KILLED:
            break
        kills += 1
        assert kills < 40
        assert 0 < len(set(sent.read_text().split())) - site.notices("sent") <= BATCH
    delivering.succeeds()
    times = Counter(sent.read_text().split())
    assert kills >= 2 and CONTRACTS < times.total() <= CONTRACTS + kills * BATCH
    assert len(times) == len(list(Path("outbox").iterdir())) == CONTRACTS
    assert site.results() == undisturbed("run", "deliver")
