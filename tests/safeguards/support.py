from importlib.resources import files

from lifecycle import BackOffice, Deployment

REGISTRATION = "T7000012050002"
ISSUER = f"""
[issuer]
name = "架空でんき株式会社"
address = "〒000-0000 架空県見本市例町9-9-9"
retailer_registration = "A0001"
invoice_registration = "{REGISTRATION}"
phone = "0120-000-001"
hours = "平日 9:00〜17:00"
"""
OWN_WORDS = "お支払いは当社の窓口でも承ります。"
ADOPT = "record C1 adopt --pack eneos plan=tokyo_v amperes=30 reading_day=10 supply_start=2024-04-15"


def deploy(folder, settings=ISSUER, *, templates=False):
    """As `lifecycle init` makes it, with every safeguard on."""
    folder.mkdir(exist_ok=True)
    starter = files("lifecycle.cli").joinpath("starter.toml").read_text(encoding="utf-8")
    (folder / "lifecycle.toml").write_text(starter + settings, encoding="utf-8")
    if templates:
        (folder / "templates/parts").mkdir(parents=True)
        (folder / "templates/parts/how_to_pay.j2").write_text(OWN_WORDS, encoding="utf-8")
    return folder


def open_with(desk, folder):
    """With no folder, as a process that was given a bare URL."""
    desk.office.close()
    desk.office = BackOffice(
        desk.database, deployment=folder and Deployment.load(folder), clock=lambda: desk.now
    )
    return desk.office
