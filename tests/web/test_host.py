from threading import Event

from fastapi.testclient import TestClient
from sqlalchemy import func, select

from examples.host.service import Member, create_service
from lifecycle.store.database import open_engine
from tests.desk import POINT, Postbox

SIGN_UP = {"name": "見本 花子", "supply_point": POINT, "amperes": 30, "reading_day": 10}


class Doorbell(Postbox):
    def __init__(self):
        super().__init__()
        self.rang = Event()

    def send(self, letter):
        super().send(letter)
        self.rang.set()


def test_the_example_host_shares_its_transaction_its_sign_in_and_its_scheduler(database):
    engine, postbox = open_engine(database), Doorbell()
    service = create_service(engine, staff_keys={"desk1": "key-1"}, transport=postbox)
    staff = TestClient(service, headers={"X-Staff-Key": "key-1"})

    assert staff.post("/members", json=SIGN_UP).json() == {"contract": "M-1", "state": "applied"}
    assert staff.post("/members", json=SIGN_UP).status_code == 422  # the supply point is taken
    with engine.connect() as connection:
        assert connection.scalar(select(func.count(Member.id))) == 1
    assert staff.get("/electricity/contracts/M-1/events").json()["items"][0]["by"] == "desk1"
    assert staff.get("/electricity/contracts", headers={"X-Staff-Key": "other"}).status_code == 401

    with staff:  # starts the scheduler, which catches up at once
        assert postbox.rang.wait(60)
    assert [letter.kind for letter in postbox.letters] == ["pre_contract"]
    assert staff.get("/electricity/health").json()["last_run_date"]
    engine.dispose()
