# 供給条件 7, 8, 11 and 24. With no fuel adjustment, 300 kWh cost 10,784 + 1,047 of surcharge = 11,831 yen.

name: usage that arrives five days after the reading does not move the due date
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-10-15, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300}
  - {date: 2024-11-13, type: payment, yen: 11831, method: slip}
# 11,831 × 10% × 4 ÷ 365 = 12.9
expect: {invoices: [{due: 2024-11-09, yen: 11831}], charges: {late_interest: 12, slip_fee: 550}}
---
name: nor does usage that arrives after ten
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-10-20, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300}
expect: {invoices: [{date: 2024-10-20, due: 2024-11-09}]}
---
name: the setting says when a bill is late
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
settings: {late_bill_days: 4}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-10-15, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300}
expect: {invoices: [{date: 2024-10-15, due: 2024-11-14}]}
---
name: another system's bill counts from its own date, though it is entered later
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-10-10, recorded: 2024-10-14, type: invoice, yen: 10000}
expect: {invoices: [{date: 2024-10-14, due: 2024-11-09}]}
---
name: the contractual 10% runs on electricity charges only
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: charge_works, yen: 200000}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-12-22, type: payment, yen: 210000, method: transfer}
# 10,000 × 10% × 73 ÷ 365
expect: {charges: {late_interest: 200}}
---
name: a declined card is told of, and keeps its due date
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-10-09, type: card_declined, due: 2024-10-31}
  - {date: 2024-10-15, type: payment, yen: 36500, method: transfer}
# 36,500 × 10% × 5 ÷ 365
expect: {charges: {late_interest: 50}, notices: [{date: 2024-10-09, kind: payment_failed}], warnings: [{code: no_effect}]}
---
name: no card discount on a debited bill, and no set discount without gas on its last day
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [gas_set, card_cb], payment_method: card}
  - {date: 2024-09-11, type: linked_service_ended, service: gas}
  - {date: 2024-09-11, type: change_details, payment_method: debit}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300}
expect: {charges: {electricity: 11831}}
---
name: a condition that fails on the reading day leaves the bill of that day alone
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [gas_set, card_cb], payment_method: card}
  - {date: 2024-10-10, type: linked_service_ended, service: gas}
  - {date: 2024-10-10, type: change_details, payment_method: debit}
  - {date: 2024-10-12, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300}
expect: {charges: {electricity: 11631}}
---
name: a discount that is dropped runs to the period's end, unless its condition fails by then
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [gas_set, card_cb], payment_method: card}
  - {date: 2024-09-11, type: remove_option, option: gas_set}
  - {date: 2024-09-11, type: remove_option, option: card_cb}
  - {date: 2024-09-20, type: change_details, payment_method: debit}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300}
expect: {charges: {electricity: 11731}}
---
name: a card that is back by the last day keeps its discount
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [gas_set, card_cb], payment_method: card}
  - {date: 2024-09-11, type: change_details, payment_method: debit}
  - {date: 2024-10-01, type: change_details, payment_method: card}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300}
expect: {charges: {electricity: 11631}}
---
name: asking for it again then does no harm
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [gas_set, card_cb], payment_method: card}
  - {date: 2024-09-11, type: change_details, payment_method: debit}
  - {date: 2024-10-01, type: change_details, payment_method: card}
  - {date: 2024-10-01, type: add_option, option: card_cb}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300}
expect: {charges: {electricity: 11631}}
---
name: dropping the two-year option the day before leaving saves nothing
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-10-09, type: remove_option, option: two_year}
  - {date: 2024-10-09, type: cancel, end: 2024-10-10}
until: 2024-10-12
expect: {charges: {cancellation_fee: 1100}}
---
name: once it is dropped the discount ends, and the fee stands through the 22nd period
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-10-09, type: remove_option, option: two_year}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 300}
  - {date: 2026-02-01, type: cancel, end: 2026-02-09}
until: 2026-02-10
expect: {bills: [{from: 2024-10-10, yen: 11831}], charges: {cancellation_fee: 1100}}
---
name: it is free in the 23rd as ever
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-10-09, type: remove_option, option: two_year}
  - {date: 2026-02-01, type: cancel, end: 2026-02-10}
until: 2026-02-11
expect: {state: terminated, charges: {cancellation_fee: 0}}
---
name: and it does not renew
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-10-09, type: remove_option, option: two_year}
  - {date: 2026-04-01, type: cancel, end: 2026-04-10}
until: 2026-04-11
# The one renewal notice is for the contract's own term.
expect: {state: terminated, charges: {cancellation_fee: 0}, notice_counts: {renewal: 1}}
---
name: taken again later, it has a new term and one fee
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-10-09, type: remove_option, option: two_year}
  - {date: 2025-01-15, type: add_option, option: two_year}
  - {date: 2025-03-01, type: cancel, end: 2025-03-01}
until: 2025-03-02
expect: {dates: {discount_term_end: 2027-01-09}, charges: {cancellation_fee: 1100}}
---
name: the day of a change of size cannot be agreed
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-12, type: change_capacity, amperes: 40, start: 2024-09-25}
expect: {refused: [{type: change_capacity, code: not_eligible}]}
