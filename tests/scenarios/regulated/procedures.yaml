# The pack takes all of its procedures from the base `usual`.

name: a switch, a first bill with the debit discount, and leaving
pack: regulated
market: {fuel_units: {regulated: {chubu: {2025-06: 0, 2025-07: 0}}}}
events:
  - {date: 2025-04-21, type: apply, plan: chubu, amperes: 30, reading_day: 10, options: [debit], payment_method: debit}
  - {date: 2025-04-22, type: accept}
  - {date: 2025-04-23, type: matched}
  - {date: 2025-06-10, type: usage, from: 2025-05-10, to: 2025-06-09, kwh: 100}
  - {date: 2025-06-11, type: change_holder, how: transfer}
  - {date: 2025-06-12, type: cancel, end: 2025-06-24}
  - {date: 2025-06-25, type: usage, from: 2025-06-10, to: 2025-06-24, kwh: 0}
expect:
  dates: {supply_start: 2025-05-10, last_supply_day: 2025-06-24}
  refused: [{type: change_holder}]
  bills:
    - {yen: 3426}  # 963.42 + 100 × 21.20 − 55, + 398
    - {yen: 185}   # 963.42 ÷ 2 × 15 ÷ 30 − 55
---
name: a move-in, a change of size and a suspension
pack: regulated
events:
  - {date: 2025-05-20, type: apply, plan: tokyo, amperes: 30, reading_day: 10, route: move_in, wanted: 2025-05-15, channel: door}
  - {date: 2025-05-20, type: accept}
  - {date: 2025-06-10, type: change_capacity, amperes: 40}
  - {date: 2025-06-11, type: suspend, cause: emergency}
  - {date: 2025-06-12, type: revise, effective: 2025-10-01}
until: 2025-07-10
expect:
  state: suspended
  dates: {supply_start: 2025-05-15}
---
# Due on 10 July. 100,000 × 10% × 11 ÷ 365 = 301.3
name: ten days of grace, and then interest from the due date
pack: regulated
events:
  - {date: 2025-06-01, type: adopt, plan: kansai, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2025-06-10, type: invoice, yen: 200000}
  - {date: 2025-07-20, type: payment, yen: 100000}
  - {date: 2025-07-21, type: payment, yen: 100000}
expect:
  invoices: [{due: 2025-07-10}]
  charges: {late_interest: 301}
---
name: arrears are grounds from 21 days after the due date
pack: regulated
settings: {auto_terminate: true}
events:
  - {date: 2025-06-01, type: adopt, plan: kansai, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2025-06-10, type: invoice, yen: 10000}
until: 2025-11-01
expect:
  notices: [{date: 2025-07-31, kind: termination_warning}]
  dates: {last_supply_day: 2025-08-18}  # 3 days in the post, and 15 of notice
---
name: a breach takes 15 days' notice
pack: regulated
events:
  - {date: 2025-06-01, type: adopt, plan: kansai, reading_day: 10, supply_start: 2024-04-10, contact: email}
  - {date: 2025-06-02, type: terminate, reason: breach}
expect: {dates: {last_supply_day: 2025-06-17}}
---
name: so does vacancy
pack: regulated
events:
  - {date: 2025-06-01, type: adopt, plan: kansai, reading_day: 10, supply_start: 2024-04-10, contact: email}
  - {date: 2025-06-02, type: terminate, reason: vacancy}
expect: {dates: {last_supply_day: 2025-06-17}}
