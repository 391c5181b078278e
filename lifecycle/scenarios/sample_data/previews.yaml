# SAMPLES: between them, these invented contracts send every shipped kind of notice, for `lifecycle preview`.
name: From application to final statement
pack: eneos
market: {fuel: {2024-06: {crude: 80000, lng: 90000, coal: 25000}, 2024-07: {crude: 80000, lng: 90000, coal: 25000}}}
events:
  - {date: 2024-10-01, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, route: move_in, wanted: 2024-10-10,
     supply_point: "0300000000000000000000", payment_method: card}
  - {date: 2024-10-02, type: accept}
  - {date: 2024-10-15, type: add_option, option: two_year}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 260}
  - {date: 2024-11-12, type: card_declined}
  - {date: 2024-11-13, type: extend_due, due: 2024-12-20}
  - {date: 2024-11-15, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 250}
  - {date: 2024-11-20, type: payment, yen: 5000}
  - {date: 2024-11-21, type: issue_document, document: receipt}
  - {date: 2024-11-21, type: issue_document, document: payment_certificate}
  - {date: 2024-11-21, type: issue_document, document: usage_history}
  - {date: 2024-11-21, type: issue_document, document: contract_copy}
  - {date: 2024-11-21, type: issue_document, document: invoice_copy}
  - {date: 2024-11-22, type: change_details, payment_method: transfer}
  - {date: 2024-11-25, type: cancel, end: 2024-12-09}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 300}
---
name: In arrears
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, corporate: true}
  - {date: 2024-09-10, type: invoice, yen: 24000}
  - {date: 2024-11-02, type: waive, kind: external, yen: 11000}
  - {date: 2024-11-05, type: payment, yen: 13000}
  - {date: 2024-11-06, type: warn, cause: tampering}
  - {date: 2024-11-20, type: suspend, cause: tampering}
  - {date: 2024-11-21, type: resume}
---
name: A change of plan, and a revision
pack: ecolog
events:
  - {date: 2024-09-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-11, type: change_plan, plan: e_lighting}
  - {date: 2024-09-12, type: revise, effective: 2025-01-01, changes: ["基本料金：（改定前）1,000円 →（改定後）1,100円"]}
until: 2024-10-31
---
name: An empty home, and a renewal
pack: energy_power
events:
  - {date: 2024-09-10, type: adopt, plan: custom, area: tokyo, prices: {fixed: 900, per_kwh: 28.5}, reading_day: 10,
     supply_start: 2024-04-15}
  - {date: 2024-09-11, type: vacancy_reported}
  - {date: 2024-09-12, type: continuation_confirmed}
until: 2027-04-30
---
name: Turned down
pack: eo
events:
  - {date: 2024-10-01, type: apply, plan: standard, reading_day: 10}
  - {date: 2024-10-02, type: reject}
---
name: Cooled off
pack: eo
events:
  - {date: 2024-10-01, type: apply, plan: standard, reading_day: 10, channel: door}
  - {date: 2024-10-02, type: accept}
  - {date: 2024-10-05, type: cool_off}
