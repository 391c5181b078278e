# What every pack does between an application and the start of supply.

name: nothing can happen before an application
pack: eneos
events:
  - {date: 2024-08-05, type: accept}
  - {date: 2024-08-05, type: payment, yen: 1000}
expect: {state: null, refused: [{type: accept, code: wrong_state}, {type: payment, code: wrong_state}]}
---
name: steps taken out of order are refused and change nothing
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10}
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10}
  - {date: 2024-08-05, type: matched}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-06, type: reject}
  - {date: 2024-08-06, type: suspend, cause: emergency}
expect:
  state: switching
  refused:
    - {type: apply, code: wrong_state}
    - {type: matched, code: wrong_state}
    - {type: accept, code: wrong_state}
    - {type: reject, code: wrong_state}
    - {type: suspend, code: wrong_state}
---
name: a rejection is final
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10}
  - {date: 2024-08-06, type: reject}
  - {date: 2024-08-07, type: accept}
expect: {state: rejected, notices: [{date: 2024-08-06, kind: rejection}], refused: [{type: accept, code: wrong_state}]}
---
name: a failed switch never starts supply
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-09, type: matched}
  - {date: 2024-08-13, type: switch_failed}
until: 2024-08-20
expect: {dates: {supply_start: null}, notice_counts: {supply_start: 0}}
---
name: a move-in needs no match
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, route: move_in, wanted: 2024-08-10}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-07, type: matched}
until: 2024-08-10
expect: {state: active, dates: {supply_start: 2024-08-10}, refused: [{type: matched, code: wrong_state}]}
---
name: a start can be brought forward to today, but not into the past
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, wanted: 2024-08-30}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-09, type: matched}
  - {date: 2024-08-20, type: reschedule_start, start: 2024-08-19}
  - {date: 2024-08-20, type: reschedule_start, start: 2024-08-20}
expect:
  state: active
  dates: {supply_start: 2024-08-20}
  refused: [{type: reschedule_start, code: too_late, earliest: 2024-08-20}]
---
name: withdrawing on the eve of supply clears the dates
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, route: move_in, wanted: 2024-08-10, options: [two_year]}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-09, type: withdraw}
until: 2024-08-11
expect: {state: withdrawn, dates: {supply_start: null, term_end: null, discount_term_end: null}, balance: 0}
---
name: supply that has started cannot be withdrawn or rescheduled
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, route: move_in, wanted: 2024-08-10}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-10, type: withdraw}
  - {date: 2024-08-10, type: reschedule_start, start: 2024-08-20}
expect: {state: active, refused: [{type: withdraw, code: wrong_state}, {type: reschedule_start, code: wrong_state}]}
---
name: a switch away for the very day of the start means that supply never starts
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, route: move_in, wanted: 2024-08-10, options: [two_year]}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-07, type: switch_out, new_start: 2024-08-10}
until: 2024-08-11
expect: {state: withdrawn, balance: 0}
---
name: a cancellation made before the start, for a day after it, lets supply run and costs the fee
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, route: move_in, wanted: 2024-08-10, options: [two_year]}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-07, type: cancel, end: 2024-08-20}
until: 2024-08-21
expect:
  state: terminated
  dates: {supply_start: 2024-08-10, last_supply_day: 2024-08-20}
  charges: {cancellation_fee: 1100}
---
name: works done for a supply that never starts are still invoiced
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, route: move_in, wanted: 2024-08-10}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-07, type: withdraw}
  - {date: 2024-08-20, type: charge_works, yen: 22000}
expect: {state: withdrawn, invoices: [{date: 2024-08-20, yen: 22000}], balance: 22000}
