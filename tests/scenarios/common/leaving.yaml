# Suspension, the ways in which supply ends, and the final statement.

name: emergency, damage and an illegal connection need no warning
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-02, type: suspend, cause: emergency}
  - {date: 2024-09-03, type: resume}
  - {date: 2024-09-04, type: suspend, cause: damage}
  - {date: 2024-09-05, type: resume}
  - {date: 2024-09-06, type: suspend, cause: illegal_connection}
  - {date: 2024-09-07, type: resume}
  - {date: 2024-09-08, type: resume}
expect: {state: active, notice_counts: {suspension: 3, resumption: 3}, refused: [{type: resume, code: wrong_state}]}
---
name: the other causes need a warning of that very cause
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-02, type: warn, cause: tampering}
  - {date: 2024-09-03, type: suspend, cause: hazard}
  - {date: 2024-09-03, type: suspend, cause: entry_refused}
  - {date: 2024-09-03, type: suspend, cause: no_protection}
  - {date: 2024-09-04, type: suspend, cause: tampering}
expect:
  state: suspended
  refused: [{type: suspend, code: no_grounds}, {type: suspend, code: no_grounds}, {type: suspend, code: no_grounds}]
---
name: a warning is used up once supply has been suspended and resumed
pack: ecolog
events:
  - {date: 2024-09-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-02, type: warn, cause: hazard}
  - {date: 2024-09-03, type: suspend, cause: hazard}
  - {date: 2024-09-04, type: resume}
  - {date: 2024-12-01, type: suspend, cause: hazard}
expect: {state: active, refused: [{type: suspend, code: no_grounds}]}
---
name: a suspended contract can be ended
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-02, type: suspend, cause: damage}
  - {date: 2024-09-03, type: terminate, reason: breach}
until: 2024-09-22
expect: {state: terminated, dates: {last_supply_day: 2024-09-21}}
---
name: a cancellation cannot be for a day gone by
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: cancel, end: 2024-09-09}
  - {date: 2024-09-10, type: cancel, end: 2024-09-10}
expect:
  state: active
  dates: {last_supply_day: 2024-09-10}
  refused: [{type: cancel, code: too_late, earliest: 2024-09-10}]
---
name: a cancellation can be taken back on its last day
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-09-01, type: cancel, end: 2024-09-10}
  - {date: 2024-09-10, type: withdraw_cancellation}
until: 2024-09-11
expect: {state: active, dates: {last_supply_day: null}, balance: 0}
---
name: a switch reported after the fact keeps its date
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-09-20, type: switch_out, new_start: 2024-09-10}
expect: {state: terminated, dates: {last_supply_day: 2024-09-09}, charges: {cancellation_fee: 1100}}
---
name: the retailer can take its notice back
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-01, type: terminate, reason: breach}
  - {date: 2024-09-19, type: withdraw_termination}
until: 2024-09-20
expect: {state: active, notices: [{date: 2024-09-19, kind: termination_withdrawn}]}
---
name: closing the business takes 60 days' notice, and costs no fee
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year], contact: email}
  - {date: 2024-09-01, type: close_business, end: 2024-10-30}
  - {date: 2024-09-01, type: close_business}
until: 2024-11-01
expect:
  state: terminated
  dates: {last_supply_day: 2024-10-31}
  charges: {cancellation_fee: 0}
  refused: [{type: close_business, code: notice_too_short, earliest: 2024-10-31}]
---
name: a large retailer gives 90 days, from the letter's arrival
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-01, type: close_business, large: true}
expect: {dates: {last_supply_day: 2024-12-03}}
---
name: consent to email shortens the wait for a notice to arrive
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-01, type: change_details, contact: email, customer: {email: mihon@example.com}}
  - {date: 2024-09-02, type: terminate, reason: breach}
expect: {dates: {last_supply_day: 2024-09-17}}
---
name: with no usage the final statement goes out 60 days after the last day
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-09-01, type: cancel, end: 2024-09-05}
until: 2024-11-04
expect:
  state: terminated
  notices: [{date: 2024-11-04, kind: final_statement}]
  invoices: [{date: 2024-11-04, due: 2024-12-04, yen: 1100}]
---
name: the contract closes when its final bill is paid
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-11-10, type: switch_out, new_start: 2024-12-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
  - {date: 2024-12-20, type: payment, yen: 4711}
  - {date: 2024-12-21, type: cancel, end: 2024-12-31}
# floor(935.25 + 2,980 - 633 - 20) + 349 + 1,100
expect:
  state: closed
  invoices: [{date: 2024-12-10, yen: 4711}]
  notices: [{date: 2024-12-10, kind: final_statement}]
  refused: [{type: cancel, code: wrong_state}]
---
name: usage that comes after the final statement is invoiced alone
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-11-10, type: switch_out, new_start: 2024-12-10}
  - {date: 2025-03-03, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
expect:
  state: terminated
  invoices: [{date: 2025-03-03, due: 2025-04-02, yen: 3631}]
  notice_counts: {final_statement: 1}
---
name: interest after the final statement is invoiced alone
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-01, type: cancel, end: 2024-09-09}
  - {date: 2024-09-10, type: invoice, yen: 36500, final: true}
  - {date: 2024-10-20, type: payment, yen: 36500}
expect: {state: terminated, invoices: [{date: 2024-10-20, due: 2024-11-19, yen: 100}]}
---
name: writing off the last debt closes the contract
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-01, type: cancel, end: 2024-09-09}
  - {date: 2024-09-10, type: invoice, yen: 36500, final: true}
  - {date: 2024-12-01, type: write_off}
expect: {state: closed, charges: {external: 36500, late_interest: 0}, balance: 0}
---
name: a bounced payment reopens a closed contract
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-01, type: cancel, end: 2024-09-09}
  - {date: 2024-09-10, type: invoice, yen: 36500, final: true}
  - {date: 2024-09-20, type: payment, yen: 36500}
  - {date: 2024-09-25, type: reverse_payment}
expect: {state: terminated, balance: 36500}
---
name: an ended contract is reminded but not warned
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-01, type: cancel, end: 2024-09-09}
  - {date: 2024-09-10, type: invoice, yen: 36500, final: true}
until: 2024-11-30
expect: {notice_counts: {payment_reminder: 1, termination_warning: 0}, task_counts: {approve_termination: 0}}
---
name: a cancellation cannot keep supply past the day on which another retailer takes over
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-01, type: switch_out, new_start: 2024-09-10}
  - {date: 2024-09-05, type: cancel, end: 2024-09-30}
until: 2024-09-10
expect: {state: terminated, dates: {last_supply_day: 2024-09-09}, warnings: [{date: 2024-09-05, code: no_effect}]}
---
name: a second cancellation moves the last day
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-01, type: cancel, end: 2024-09-10}
  - {date: 2024-09-05, type: cancel, end: 2024-09-30}
expect: {dates: {last_supply_day: 2024-09-30}, notice_counts: {cancellation: 2}}
