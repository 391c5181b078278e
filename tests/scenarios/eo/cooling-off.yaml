# The contract notice goes by post and counts as arrived the next day (約款 11(2), 12(3); 提供条件 7).

name: the period runs from the letter even for a customer who takes email
pack: eo
events:
  - {date: 2024-08-05, type: apply, plan: standard, reading_day: 20, channel: phone, contact: email}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-08, type: matched}
  - {date: 2024-08-17, type: cool_off}
# Arrival on 9 August + 7
expect: {state: scheduled, dates: {cooling_off_end: 2024-08-16}, refused: [{type: cool_off, code: too_late}]}
---
name: a letter that really came later extends the period
pack: eo
events:
  - {date: 2024-08-05, type: apply, plan: standard, reading_day: 28, channel: door}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-08, type: matched}
  - {date: 2024-08-13, type: notice_arrived, kind: contract}
  - {date: 2024-08-20, type: cool_off}
expect: {state: cooled_off, dates: {cooling_off_end: 2024-08-20}, notices: [{date: 2024-08-20, kind: cooling_off}]}
---
name: cooling off ends flowing power on the day it is entered, and gives back what was paid
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-08-05, type: apply, plan: standard, reading_day: 11, channel: door}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-08, type: matched}
  - {date: 2024-08-12, type: invoice, yen: 1000}
  - {date: 2024-08-13, type: payment, yen: 4300}
  - {date: 2024-08-15, recorded: 2024-08-19, type: cool_off}
expect:
  state: cooled_off
  dates: {last_supply_day: 2024-08-19}
  charges: {admin_fee: 0, external: 0, cancellation_fee: 0}
  balance: 0
---
name: a payment learned of after cooling off is refunded too, and the operator is told
pack: eo
events:
  - {date: 2024-08-05, type: apply, plan: standard, reading_day: 11, channel: door}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-08, type: matched}
  - {date: 2024-08-12, type: payment, yen: 1000}
  - {date: 2024-08-15, type: cool_off}
  - {date: 2024-08-13, recorded: 2024-08-19, type: payment, yen: 2000}
expect: {balance: 0, tasks: [{date: 2024-08-19, code: pay_refund}]}
