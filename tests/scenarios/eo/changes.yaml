# Changes of plan, holder and prices (約款 2, 5, 13, 15; 提供条件 3).

name: a change asked on the 26th waits a month more, and the old plan's term holds meanwhile
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-26, type: change_plan, plan: simple}
until: 2024-11-30
expect:
  plan: standard
  dates: {plan_start: 2024-12-01, minimum_term_end: 2025-08-31}
  charges: {cancellation_fee: 0}
  notices: [{date: 2024-10-26, kind: plan_change}]
---
name: a change that starts the day after the minimum term is free
pack: eo
settings: {campaigns: false}
events:
  - {date: 2025-08-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-08-25, type: change_plan, plan: simple}
until: 2025-09-01
expect: {plan: simple, dates: {minimum_term_end: 2026-08-31}, charges: {cancellation_fee: 0}}
---
name: a second change can be asked only once the first has started, and costs a second fee
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: change_plan, plan: simple}
  - {date: 2024-10-31, type: change_plan, plan: renewable}
  - {date: 2024-11-01, type: change_plan, plan: renewable}
until: 2024-12-01
expect:
  plan: renewable
  charges: {cancellation_fee: 6600}
  refused: [{type: change_plan, code: locked, earliest: 2024-11-01}]
---
name: a change for 1 November can be called off on 29 October
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: change_plan, plan: simple}
  - {date: 2024-10-29, type: cancel_plan_change}
until: 2024-11-01
expect: {plan: standard, dates: {plan_start: 2024-08-20, minimum_term_end: 2025-08-31}, charges: {cancellation_fee: 0}}
---
name: a change for 1 March cannot be called off on 27 February
pack: eo
events:
  - {date: 2025-02-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-02-01, type: change_plan, plan: simple}
  - {date: 2025-02-27, type: cancel_plan_change}
expect: {dates: {plan_start: 2025-03-01}, refused: [{type: cancel_plan_change, code: too_late}]}
---
name: there is nothing to call off when no change is pending
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-02, type: cancel_plan_change}
expect: {refused: [{type: cancel_plan_change, code: wrong_state}]}
---
name: a pending change lapses when supply ends first, so there is one fee
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: change_plan, plan: simple}
  - {date: 2024-10-02, type: cancel, end: 2024-10-31}
until: 2024-11-02
expect: {state: terminated, plan: standard, charges: {cancellation_fee: 3300}}
---
name: all_electric cannot be left until the new start is a year on
pack: eo
events:
  - {date: 2025-07-01, type: adopt, plan: all_electric, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-07-25, type: change_plan, plan: standard}
  - {date: 2025-07-26, type: change_plan, plan: standard}
# Asked on 25 July it would start on 1 August, and asked a day later on 1 September.
expect: {dates: {plan_start: 2025-09-01}, refused: [{type: change_plan, code: locked, earliest: 2025-07-26}]}
---
name: all_electric cannot be taken up again within a year of leaving it
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: all_electric, reading_day: 20, supply_start: 2023-08-20}
  - {date: 2024-10-01, type: change_plan, plan: standard}
  - {date: 2025-09-25, type: change_plan, plan: all_electric}
  - {date: 2025-09-26, type: change_plan, plan: all_electric}
# It was left on 2024-11-01.
expect: {dates: {plan_start: 2025-11-01}, refused: [{type: change_plan, code: locked, earliest: 2025-09-26}]}
---
name: a transfer to a new holder keeps the contract and its term
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-05, type: change_holder, how: transfer, customer: 見本 花子}
expect:
  state: active
  dates: {minimum_term_end: 2025-08-31}
  charges: {cancellation_fee: 0}
  notice_counts: {details_change: 1}
---
name: an objection nine days before the new prices is too late
pack: eo
events:
  - {date: 2025-02-20, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-02-20, type: revise, effective: 2025-04-01}
  - {date: 2025-03-23, type: object_to_revision}
until: 2025-04-01
expect:
  state: active
  notices: [{date: 2025-02-20, kind: revision}]
  refused: [{type: object_to_revision, code: too_late}]
---
name: there is nothing to object to without a revision
pack: eo
events:
  - {date: 2025-02-20, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-02-21, type: object_to_revision}
expect: {refused: [{type: object_to_revision, code: no_grounds}]}
---
name: an objection frees a customer who had already asked to leave later
pack: eo
settings: {campaigns: false}
events:
  - {date: 2025-02-20, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-02-20, type: revise, effective: 2025-04-01}
  - {date: 2025-02-21, type: cancel, end: 2025-04-15}
  - {date: 2025-02-22, type: object_to_revision}
until: 2025-04-01
expect: {state: terminated, dates: {last_supply_day: 2025-03-31}, charges: {cancellation_fee: 0}}
---
name: the switch that carries out an objection costs no fee
pack: eo
settings: {campaigns: false}
events:
  - {date: 2025-02-20, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-02-20, type: revise, effective: 2025-04-01}
  - {date: 2025-03-01, type: object_to_revision}
  - {date: 2025-03-15, type: switch_out, new_start: 2025-04-01}
until: 2025-04-01
expect: {state: terminated, dates: {last_supply_day: 2025-03-31}, charges: {cancellation_fee: 0}}
---
name: a switch after the new prices have begun is an ordinary cancellation
pack: eo
settings: {campaigns: false}
events:
  - {date: 2025-02-20, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-02-20, type: revise, effective: 2025-04-01}
  - {date: 2025-03-01, type: object_to_revision}
  - {date: 2025-03-15, type: switch_out, new_start: 2025-04-02}
until: 2025-04-02
expect: {dates: {last_supply_day: 2025-04-01}, charges: {cancellation_fee: 3300}}
