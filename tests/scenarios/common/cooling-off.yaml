# Eight days, counting the day on which the contract notice arrives (特定商取引法 9, 24, 26).

name: by post the last day is three days and seven after acceptance
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, channel: door}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-16, type: cool_off}
expect: {state: cooled_off, dates: {cooling_off_end: 2024-08-16}}
---
name: by email it is seven days after, and a later postmark is too late
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, channel: phone, contact: email}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-16, type: cool_off, sent: 2024-08-14}
expect: {state: switching, dates: {cooling_off_end: 2024-08-13}, refused: [{type: cool_off, code: too_late}]}
---
name: a recorded arrival replaces the assumed one, even when earlier
pack: eneos
settings: {postal_days: 5}
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, channel: door}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-07, type: notice_arrived, kind: contract}
expect: {dates: {cooling_off_end: 2024-08-14}}
---
name: with no contract notice the clock has not started
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, channel: door}
  - {date: 2024-09-30, type: cool_off}
expect: {state: cooled_off, dates: {cooling_off_end: null}}
---
name: a sale on the web cannot be cooled off
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-07, type: cool_off}
expect: {dates: {cooling_off_end: null}, refused: [{type: cool_off, code: not_eligible}]}
---
name: a company cannot cool off
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, channel: door, corporate: true}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-07, type: cool_off}
expect: {dates: {cooling_off_end: null}, refused: [{type: cool_off, code: not_eligible}]}
---
name: nothing is owed for power already billed, or used afterwards
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}}
events:
  - {date: 2024-12-04, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, channel: door, route: move_in, wanted: 2024-12-05, options: [two_year]}
  - {date: 2024-12-04, type: accept}
  - {date: 2024-12-10, type: usage, from: 2024-12-05, to: 2024-12-09, kwh: 50}
  - {date: 2024-12-12, type: cool_off}
until: 2025-02-20
expect:
  state: cooled_off
  charges: {electricity: 0, cancellation_fee: 0}
  notice_counts: {payment_reminder: 0}
  task_counts: {missing_usage: 0}
  balance: 0
---
name: a customer who has already left can still cool off, and owes no fee
pack: eneos
events:
  - {date: 2024-12-04, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, channel: door, route: move_in, wanted: 2024-12-05, options: [two_year]}
  - {date: 2024-12-04, type: accept}
  - {date: 2024-12-06, type: cancel, end: 2024-12-07}
  - {date: 2024-12-12, type: cool_off}
expect: {state: cooled_off, dates: {last_supply_day: 2024-12-07}, balance: 0}
