"""A customer has an id and a history, and the place of use is apart from the postal address."""

from tests.office.staff import TARO, Staff


def with_two_contracts():
    staff = Staff()
    staff.adopt("C1", customer_id="K7")
    staff.adopt("C2", customer_id="K7", customer=None, place="架空県別荘町9番")
    return staff


def test_contracts_of_one_customer_share_a_name_but_not_a_place_or_an_account():
    second = with_two_contracts().office.contract("C2")
    assert (second.customer.name, second.customer.address) == (TARO["name"], TARO["address"])
    assert (second.place, second.customer.bank_account) == ("架空県別荘町9番", None)


def test_a_new_address_reaches_both_contracts_and_moves_neither_place_until_it_is_voided():
    staff = with_two_contracts()

    def addresses():
        views = map(staff.office.contract, ("C1", "C2"))
        return [(view.customer.address, view.place) for view in views]

    staff.record("change_details", "C2", customer={"address": "架空県転居町3番"}, ref="wrong")
    assert addresses() == [("架空県転居町3番", TARO["address"]), ("架空県転居町3番", "架空県別荘町9番")]
    staff.record("void", "C2", fact="wrong")
    assert addresses() == [(TARO["address"], TARO["address"]), (TARO["address"], "架空県別荘町9番")]


def test_a_new_holder_of_one_contract_leaves_the_other_alone():
    staff = with_two_contracts()
    staff.record("change_holder", "C2", customer={"name": "乙川 花子", "address": "架空県別荘町9番"})
    assert [staff.office.contract(id).customer.name for id in ("C1", "C2")] == [TARO["name"], "乙川 花子"]
