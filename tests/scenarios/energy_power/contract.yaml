# The term, changes and leaving (8, 22, 36 to 38, 40).

name: Hokkaido and Tohoku are not served
pack: energy_power
events:
  - {date: 2024-04-01, type: apply, plan: custom, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, area: hokkaido}
  - {date: 2024-04-01, type: apply, plan: custom, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, area: tohoku}
expect: {state: null, refused: [{type: apply, code: not_eligible}, {type: apply, code: not_eligible}]}
---
name: a switch starts on a reading day, and the term ends on the same day a year later
pack: energy_power
events:
  - {date: 2024-04-01, type: apply, plan: custom, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, area: kyushu}
  - {date: 2024-04-02, type: accept}
  - {date: 2024-04-05, type: matched}
# Friday, then Monday 8 April, + 2
expect: {dates: {formed: 2024-04-02, supply_start: 2024-04-10, term_end: 2025-04-10}}
---
name: the term renews a year at a time
pack: energy_power
events:
  - {date: 2025-02-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
until: 2025-04-11
expect: {dates: {term_end: 2026-04-10}, notices: [{date: 2025-02-24, kind: renewal}]}
---
name: a term from a leap day ends on the last day of February
pack: energy_power
events:
  - {date: 2024-03-01, type: adopt, plan: custom, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, area: tokyo, supply_start: 2024-02-29}
expect: {dates: {term_end: 2025-02-28}}
---
name: a change asked on a reading day waits for the next
pack: energy_power
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-10, type: change_plan, plan: custom, prices: {fixed: 500, per_kwh: 27}}
expect: {dates: {plan_start: 2024-12-10, term_end: 2025-04-10}}
---
name: ten business days of notice draw no warning, and leaving on the term's last day is free
pack: energy_power
settings: {cancellation_fee: 2200}
events:
  - {date: 2025-03-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2025-03-27, type: cancel, end: 2025-04-10}
until: 2025-04-11
expect: {state: terminated, charges: {cancellation_fee: 0}, notice_counts: {invoice: 0}}
---
name: nine business days draw a warning, and the fee is invoiced alone
pack: energy_power
settings: {cancellation_fee: 2200}
events:
  - {date: 2025-03-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2025-03-27, type: cancel, end: 2025-04-09}
until: 2025-04-10
# 30 days from 10 April is a Saturday.
expect:
  charges: {cancellation_fee: 2200}
  warnings: [{date: 2025-03-27, code: short_notice}]
  invoices: [{date: 2025-04-10, due: 2025-05-12, yen: 2200}]
---
name: a day past the term's end costs the contract's own fee
pack: energy_power
settings: {cancellation_fee: 2200}
events:
  - {date: 2025-03-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10, cancellation_fee: 5500}
  - {date: 2025-03-01, type: switch_out, new_start: 2025-04-12}
until: 2025-04-12
expect: {dates: {last_supply_day: 2025-04-11, term_end: 2026-04-10}, charges: {cancellation_fee: 5500}}
---
name: a cancellation received after its day ends supply on the day it is processed
pack: energy_power
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-20, type: cancel, end: 2024-11-15}
until: 2024-11-21
expect: {state: terminated, dates: {last_supply_day: 2024-11-20}, charges: {cancellation_fee: 0}}
---
name: termination for breach goes by post whatever the contact, and costs the fee
pack: energy_power
settings: {cancellation_fee: 2200}
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10, contact: email}
  - {date: 2024-11-01, type: terminate, reason: breach, end: 2024-11-18}
  - {date: 2024-11-01, type: terminate, reason: breach}
until: 2024-11-20
expect:
  state: terminated
  dates: {last_supply_day: 2024-11-19}
  charges: {cancellation_fee: 2200}
  refused: [{type: terminate, code: notice_too_short, earliest: 2024-11-19}]
---
name: termination for the supplier's own reasons costs no fee and brings no debt forward
pack: energy_power
settings: {cancellation_fee: 2200}
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-01, type: invoice, yen: 10000}
  - {date: 2024-11-01, type: terminate, reason: supplier_side}
  - {date: 2024-11-25, type: payment, yen: 10000}
expect: {state: terminated, charges: {cancellation_fee: 0, late_interest: 0}}
---
name: the retailer cannot terminate without cause
pack: energy_power
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-01, type: terminate, reason: no_cause}
expect: {state: active, refused: [{type: terminate, code: no_grounds}]}
---
name: vacancy ends supply on the day of disconnection, with the fee
pack: energy_power
settings: {cancellation_fee: 2200}
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-05, type: terminate, reason: vacancy}
until: 2024-11-06
expect: {state: terminated, dates: {last_supply_day: 2024-11-05}, charges: {cancellation_fee: 2200}}
---
name: the time to object is the contract's own, and objecting costs no fee
pack: energy_power
settings: {cancellation_fee: 2200}
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10, objection_days: 20}
  - {date: 2024-11-01, type: revise, effective: 2024-12-01}
  - {date: 2024-11-11, type: object_to_revision}
until: 2024-12-01
expect: {state: terminated, dates: {last_supply_day: 2024-11-30}, charges: {cancellation_fee: 0}}
---
name: an objection a day after that is too late
pack: energy_power
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10, objection_days: 20}
  - {date: 2024-11-01, type: revise, effective: 2024-12-01}
  - {date: 2024-11-12, type: object_to_revision}
expect: {refused: [{type: object_to_revision, code: too_late}]}
---
name: a contract passes by succession but not by transfer
pack: energy_power
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-02, type: change_holder, how: transfer, customer: 見本商事}
  - {date: 2024-11-03, type: change_holder, how: succession, customer: 見本工業}
expect: {state: active, notice_counts: {details_change: 1}, refused: [{type: change_holder, code: not_eligible}]}
---
name: a move-in goes back to the first day of use, and its term counts from then
pack: energy_power
events:
  - {date: 2024-06-20, type: apply, plan: custom, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, area: tokyo, route: move_in, wanted: 2024-04-10}
  - {date: 2024-06-21, type: accept}
expect: {state: active, dates: {formed: 2024-06-21, supply_start: 2024-04-10, term_end: 2025-04-10}}
---
name: a fee already invoiced is not asked for again by the final statement
pack: energy_power
settings: {cancellation_fee: 2200}
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-01, type: switch_out, new_start: 2024-11-10}
  - {date: 2024-11-20, type: payment, yen: 2200}
until: 2025-01-08
expect: {state: closed, notices: [{date: 2025-01-08, kind: final_statement}], notice_counts: {invoice: 1}}
