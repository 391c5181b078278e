from dataclasses import replace

from lifecycle.terms.fingerprints import fingerprints
from lifecycle.terms.loading import load_pack


def test_an_edit_shows_in_either_of_two_subsidies_that_start_in_one_month():
    pack = load_pack("eneos")
    first = pack.national.subsidy[0]
    dearer = first.model_copy(update={"per_kwh": first.per_kwh + 1})

    def seen(by_use, by_bill):
        rounds = {"subsidy": (by_use,), "subsidy_by_bill_month": (by_bill,)}
        return fingerprints(replace(pack, national=pack.national.model_copy(update=rounds)))

    assert seen(dearer, first) != seen(first, first) != seen(first, dearer)
