"""Like contracts share one bill. Any difference between two must keep them apart."""

from tests.billing.support import D, bill, rulebook


def test_contracts_under_one_rulebook_get_the_bills_that_each_would_get_alone():
    shared = rulebook("eneos")
    usual = {"plan": "tokyo_v", "kwh": 260, "amperes": 30}
    differences = [
        {},
        {"kwh": 261},
        {"amperes": 40},
        {"plan": "chubu_v"},
        {"benefits": {"two_year": 24}},
        {"benefits": {"two_year": 25}},
        {"surcharge_reduction": D("0.8")},
    ]
    together = [bill(shared, **usual | each) for each in differences * 2]
    assert together == [bill("eneos", **usual | each) for each in differences * 2]
    assert len({made.yen for made in together}) == len(differences)
