# The admin fee (約款 26), standing payment methods (27) and the net set's conditions (13(2), 提供条件 2(5)).

name: leaving between formation and supply still owes the admin fee, on an invoice of its own
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-02, type: apply, plan: standard, reading_day: 15}
  - {date: 2024-10-03, type: accept}
  - {date: 2024-10-04, type: matched}
  - {date: 2024-10-10, type: cancel, end: 2024-10-10}
until: 2024-10-20
expect: {state: withdrawn, charges: {admin_fee: 3300}, invoices: [{date: 2024-10-10, due: 2024-11-09, yen: 3300}]}
---
name: so does a withdrawal after formation, and it can be paid
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-02, type: apply, plan: standard, reading_day: 15}
  - {date: 2024-10-03, type: accept}
  - {date: 2024-10-04, type: matched}
  - {date: 2024-10-10, type: withdraw}
  - {date: 2024-10-30, type: payment, yen: 3300, method: transfer}
expect: {state: withdrawn, charges: {admin_fee: 3300}, balance: 0}
---
name: a withdrawal before the match is free
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-02, type: apply, plan: standard, reading_day: 15}
  - {date: 2024-10-03, type: accept}
  - {date: 2024-10-10, type: withdraw}
expect: {state: withdrawn, charges: {admin_fee: 0}}
---
name: a switch that fails after the match is free
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-02, type: apply, plan: standard, reading_day: 15}
  - {date: 2024-10-03, type: accept}
  - {date: 2024-10-04, type: matched}
  - {date: 2024-10-10, type: switch_failed}
expect: {state: rejected, charges: {admin_fee: 0}}
---
name: the campaign that would have waived the admin fee still does
pack: eo
events:
  - {date: 2024-10-02, type: apply, plan: standard, reading_day: 15}
  - {date: 2024-10-03, type: accept}
  - {date: 2024-10-04, type: matched}
  - {date: 2024-10-10, type: withdraw}
expect: {state: withdrawn, charges: {admin_fee: 0}}
---
name: it does not for a start that was planned after its deadline
pack: eo
events:
  - {date: 2024-10-02, type: apply, plan: standard, reading_day: 15, wanted: 2025-05-01}
  - {date: 2024-10-03, type: accept}
  - {date: 2024-10-04, type: matched}
  - {date: 2024-10-10, type: withdraw}
expect: {charges: {admin_fee: 3300}}
---
name: transfer is taken with a warning, and counts as no payment method
pack: eo
events:
  - {date: 2024-10-02, type: apply, plan: standard, reading_day: 15, payment_method: transfer}
  - {date: 2024-10-03, type: accept}
  - {date: 2024-10-04, type: matched}
until: 2024-11-03
expect: {warnings: [{date: 2024-10-02, code: no_effect}], tasks: [{date: 2024-11-03, code: no_payment_method}]}
---
name: so does a change to a slip
pack: eo
events:
  - {date: 2024-10-02, type: apply, plan: standard, reading_day: 15, payment_method: card}
  - {date: 2024-10-03, type: accept}
  - {date: 2024-10-04, type: matched}
  - {date: 2024-11-20, type: change_details, payment_method: slip}
expect: {warnings: [{date: 2024-11-20, code: no_effect}], task_counts: {no_payment_method: 1}}
---
name: the net set ends with the month in which the payment method parts from the line's
pack: eo
market: {fuel_units: {eo: {kansai: {2024-11: 0}}}}
events:
  - {date: 2024-10-01, type: adopt, plan: simple, reading_day: 15, supply_start: 2023-04-15, options: [net_set], payment_method: card}
  - {date: 2024-10-20, type: change_details, payment_method: debit}
  - {date: 2024-12-02, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100}
until: 2025-01-01
# floor(1,875.27 + 100 × 23.52) + 349
expect: {bills: [{from: 2024-11-01, yen: 4576}], notices: [{date: 2024-10-20, kind: option_change}]}
---
name: it stays if the line's changes too
pack: eo
market: {fuel_units: {eo: {kansai: {2024-11: 0}}}}
events:
  - {date: 2024-10-01, type: adopt, plan: simple, reading_day: 15, supply_start: 2023-04-15, options: [net_set], payment_method: card}
  - {date: 2024-10-20, type: change_details, payment_method: debit, along_with: [hikari]}
  - {date: 2024-12-02, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100}
until: 2025-01-01
# floor(1,856.52 + 100 × 23.28) + 349
expect: {bills: [{from: 2024-11-01, yen: 4533}]}
---
name: it stays when a first payment method is registered
pack: eo
market: {fuel_units: {eo: {kansai: {2024-11: 0}}}}
events:
  - {date: 2024-10-01, type: adopt, plan: simple, reading_day: 15, supply_start: 2023-04-15, options: [net_set], payment_method: none}
  - {date: 2024-10-20, type: change_details, payment_method: debit}
  - {date: 2024-12-02, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100}
until: 2025-01-01
# floor(1,856.52 + 100 × 23.28) + 349
expect: {bills: [{from: 2024-11-01, yen: 4533}]}
---
name: an heir who does not take the line over loses the net set
pack: eo
market: {fuel_units: {eo: {kansai: {2024-11: 0}}}}
events:
  - {date: 2024-10-01, type: adopt, plan: simple, reading_day: 15, supply_start: 2023-04-15, options: [net_set], payment_method: card}
  - {date: 2024-10-20, type: change_holder, customer: 見本 次郎}
  - {date: 2024-12-02, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100}
until: 2025-01-01
# floor(1,875.27 + 100 × 23.52) + 349
expect: {bills: [{from: 2024-11-01, yen: 4576}], notices: [{date: 2024-10-20, kind: option_change}]}
---
name: a transfer is refused without the line, and keeps the net set with it
pack: eo
market: {fuel_units: {eo: {kansai: {2024-11: 0}}}}
events:
  - {date: 2024-10-01, type: adopt, plan: simple, reading_day: 15, supply_start: 2023-04-15, options: [net_set], payment_method: card}
  - {date: 2024-10-20, type: change_holder, how: transfer, customer: 見本 次郎}
  - {date: 2024-10-21, type: change_holder, how: transfer, customer: 見本 次郎, along_with: [hikari]}
  - {date: 2024-12-02, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100}
until: 2025-01-01
# floor(1,856.52 + 100 × 23.28) + 349
expect: {bills: [{from: 2024-11-01, yen: 4533}], refused: [{date: 2024-10-20, type: change_holder, code: not_eligible}]}
