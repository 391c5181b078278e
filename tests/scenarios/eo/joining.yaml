# Applying, forming the contract and starting supply (約款 5, 11, 14; 提供条件 1).

name: an application gets the pre-contract explanation and forms nothing
pack: eo
events:
  - {date: 2024-08-05, type: apply, plan: standard, reading_day: 20}
expect: {state: applied, dates: {formed: null, supply_start: null}, notices: [{date: 2024-08-05, kind: pre_contract}]}
---
name: an application from before the first version of the terms is refused
pack: eo
events:
  - {date: 2024-07-31, type: apply, plan: standard, reading_day: 20}
expect: {state: null, refused: [{type: apply, code: no_terms, earliest: 2024-08-01}]}
---
name: only Kansai is served, to adults, under 50 kW
pack: eo
events:
  - {date: 2024-08-01, type: apply, plan: standard, reading_day: 20, area: chubu}
  - {date: 2024-08-01, type: apply, plan: standard, reading_day: 20, age: 17}
  - {date: 2024-08-01, type: apply, plan: all_electric, reading_day: 20, kw: 50}
  - {date: 2024-08-01, type: apply, plan: all_electric, reading_day: 20, area: kansai, age: 18, kw: 49}
expect:
  state: applied
  refused: [{type: apply, code: not_eligible}, {type: apply, code: not_eligible}, {type: apply, code: not_eligible}]
---
name: an accepted switch is not formed until it is matched, and can be withdrawn for nothing
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-08-05, type: apply, plan: standard, reading_day: 20}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-07, type: withdraw}
expect: {state: withdrawn, dates: {formed: null}, notice_counts: {contract: 0}, balance: 0}
---
name: a switch may start on the earliest day itself, when that is a reading day
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-08-05, type: apply, plan: standard, reading_day: 11}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-08, type: matched}
until: 2024-08-11
# Thursday 8 August + 1 business day + 2 days
expect:
  state: active
  dates: {formed: 2024-08-08, supply_start: 2024-08-11}
  charges: {admin_fee: 3300}
  notices: [{date: 2024-08-08, kind: contract}, {date: 2024-08-11, kind: supply_start}]
---
name: a reading day one day too early puts the start off by a month, and no admin fee is due yet
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-08-05, type: apply, plan: standard, reading_day: 10}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-08, type: matched}
until: 2024-09-09
expect: {state: scheduled, dates: {supply_start: 2024-09-10}, charges: {admin_fee: 0}}
---
name: a reading day of 31 falls on the last day of February
pack: eo
events:
  - {date: 2025-02-03, type: apply, plan: simple, reading_day: 31}
  - {date: 2025-02-03, type: accept}
  - {date: 2025-02-04, type: matched}
expect: {dates: {supply_start: 2025-02-28}}
---
name: leaving after formation but before supply starts ends as withdrawn, with the admin fee and no dates
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-08-05, type: apply, plan: standard, reading_day: 20}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-08, type: matched}
  - {date: 2024-08-12, type: cancel, end: 2024-08-19}
until: 2024-08-21
expect: {state: withdrawn, dates: {supply_start: null, minimum_term_end: null, last_supply_day: null}, charges: {admin_fee: 3300, cancellation_fee: 0}}
---
name: a move-in is formed on acceptance and may go back 31 days
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-02, type: apply, plan: standard, reading_day: 20, route: move_in, wanted: 2024-09-01}
  - {date: 2024-10-03, type: accept}
expect:
  state: active
  dates: {formed: 2024-10-03, supply_start: 2024-09-01, minimum_term_end: 2025-09-30}
  charges: {admin_fee: 3300}
---
name: a move-in cannot go back 32 days
pack: eo
events:
  - {date: 2024-10-03, type: apply, plan: standard, reading_day: 20, route: move_in, wanted: 2024-09-01}
expect: {state: null, refused: [{type: apply, code: too_late, earliest: 2024-09-02}]}
---
name: a move-in may go back to before the first version of the terms
pack: eo
events:
  - {date: 2024-08-05, type: apply, plan: standard, reading_day: 20, route: move_in, wanted: 2024-07-20}
  - {date: 2024-08-05, type: accept}
expect: {state: active, dates: {supply_start: 2024-07-20, minimum_term_end: 2025-07-31}}
---
name: an applicant has a month in which to give a way to pay
pack: eo
events:
  - {date: 2024-08-05, type: apply, plan: standard, reading_day: 20, payment_method: none}
until: 2024-09-05
expect: {task_counts: {no_payment_method: 0}}
---
name: an applicant with no way to pay after a month is put before an operator
pack: eo
events:
  - {date: 2024-08-05, type: apply, plan: standard, reading_day: 20, payment_method: none}
until: 2024-09-06
expect: {state: applied, tasks: [{date: 2024-09-06, code: no_payment_method}]}
---
name: giving a way to pay closes that task
pack: eo
events:
  - {date: 2024-08-05, type: apply, plan: standard, reading_day: 20, payment_method: none}
  - {date: 2024-09-10, type: change_details, payment_method: card}
expect: {task_counts: {no_payment_method: 0}}
---
name: an adopted contract has no formation, admin fee or opening notices
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-08-20, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
expect:
  state: active
  dates: {formed: null, cooling_off_end: null, minimum_term_end: 2025-08-31}
  notice_counts: {pre_contract: 0, contract: 0, supply_start: 0}
  balance: 0
