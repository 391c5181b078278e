# 3,300 yen for leaving inside the minimum term, and the campaigns that waive it (約款 28; 提供条件 5; 附則).

name: supply through the last day of the minimum term owes no fee
pack: eo
settings: {campaigns: false}
events:
  - {date: 2025-08-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-08-01, type: cancel, end: 2025-08-31}
until: 2025-09-01
expect: {state: terminated, charges: {cancellation_fee: 0}}
---
name: the fee is not posted while supply still runs
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: cancel, end: 2024-10-15}
until: 2024-10-15
expect:
  state: active
  dates: {last_supply_day: 2024-10-15}
  charges: {cancellation_fee: 0}
  notices: [{date: 2024-10-01, kind: cancellation}]
---
name: a switch away on the term's last day ends supply a day short of it
pack: eo
settings: {campaigns: false}
events:
  - {date: 2025-08-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-08-20, type: switch_out, new_start: 2025-08-31}
until: 2025-08-31
expect: {state: terminated, dates: {last_supply_day: 2025-08-30}, charges: {cancellation_fee: 3300}}
---
name: the customer's reason for leaving makes no difference
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: cancel, end: 2024-10-15, reason: no_fault}
until: 2024-10-16
expect: {charges: {cancellation_fee: 3300}}
---
name: moving house ends the contract, with the fee
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: move_house, end: 2024-10-15}
until: 2024-10-16
expect: {state: terminated, charges: {cancellation_fee: 3300}}
---
name: a start on the first of a month still counts from the month after
pack: eo
events:
  - {date: 2024-09-01, type: adopt, plan: simple, reading_day: 1, supply_start: 2024-09-01}
expect: {dates: {minimum_term_end: 2025-09-30}}
---
name: a changed plan's term counts from its own first month, and may end on a leap day
pack: eo
events:
  - {date: 2027-04-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20, plan_start: 2027-03-01}
expect: {dates: {plan_start: 2027-03-01, minimum_term_end: 2028-02-29}}
---
name: the waiver holds for a start on the last day of the sixth month after applying
pack: eo
events:
  - {date: 2024-08-31, type: apply, plan: standard, reading_day: 20, route: move_in, wanted: 2025-02-28}
  - {date: 2024-08-31, type: accept}
  - {date: 2025-02-28, type: cancel, end: 2025-03-01}
until: 2025-03-02
expect: {charges: {admin_fee: 0, cancellation_fee: 0}}
---
name: a start put off by a day past that loses the waiver
pack: eo
events:
  - {date: 2024-08-31, type: apply, plan: standard, reading_day: 20, route: move_in, wanted: 2025-02-28}
  - {date: 2024-08-31, type: accept}
  - {date: 2025-02-20, type: reschedule_start, start: 2025-03-01}
  - {date: 2025-03-01, type: cancel, end: 2025-03-01}
until: 2025-03-02
expect: {charges: {admin_fee: 3300, cancellation_fee: 3300}}
---
name: the waiver covers an application of 1 February 2020, and a change of plan
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: simple, reading_day: 20, applied: 2020-02-01, supply_start: 2020-02-20, plan_start: 2024-09-01}
  - {date: 2024-10-01, type: change_plan, plan: standard}
until: 2024-11-01
expect: {plan: standard, charges: {cancellation_fee: 0}}
---
name: an application of 2020-01-31, now on simple, is a day too early for the waiver
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: simple, reading_day: 20, supply_start: 2020-01-31, plan_start: 2024-09-01}
  - {date: 2024-10-01, type: cancel, end: 2024-10-01}
until: 2024-10-02
expect: {charges: {cancellation_fee: 3300}}
---
name: an application of 2016-01-07, now on simple, has the first waiver
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: simple, reading_day: 20, supply_start: 2016-01-07, plan_start: 2024-09-01}
  - {date: 2024-10-01, type: cancel, end: 2024-10-01}
until: 2024-10-02
expect: {charges: {cancellation_fee: 0}}
---
name: an application of 2016-09-30, now on simple, has the waiver of that summer
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: simple, reading_day: 20, supply_start: 2016-09-30, plan_start: 2024-09-01}
  - {date: 2024-10-01, type: cancel, end: 2024-10-01}
until: 2024-10-02
expect: {charges: {cancellation_fee: 0}}
---
name: an application of 2016-12-31, now on simple, has the waiver of that autumn
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: simple, reading_day: 20, supply_start: 2016-12-31, plan_start: 2024-09-01}
  - {date: 2024-10-01, type: cancel, end: 2024-10-01}
until: 2024-10-02
expect: {charges: {cancellation_fee: 0}}
---
name: an application of 2017-03-31, now on standard, has the waiver of that winter
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2017-03-31, plan_start: 2024-09-01}
  - {date: 2024-10-01, type: cancel, end: 2024-10-01}
until: 2024-10-02
expect: {charges: {cancellation_fee: 0}}
---
name: an application of 2017-08-31, now on standard, has the waiver of that summer
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2017-08-31, plan_start: 2024-09-01}
  - {date: 2024-10-01, type: cancel, end: 2024-10-01}
until: 2024-10-02
expect: {charges: {cancellation_fee: 0}}
---
name: an application of 2018-08-31, now on standard, has the last of the older waivers
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2018-08-31, plan_start: 2024-09-01}
  - {date: 2024-10-01, type: cancel, end: 2024-10-01}
until: 2024-10-02
expect: {charges: {cancellation_fee: 0}}
---
name: an application of 2018-09-01, now on standard, has no waiver
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2018-09-01, plan_start: 2024-09-01}
  - {date: 2024-10-01, type: cancel, end: 2024-10-01}
until: 2024-10-02
expect: {charges: {cancellation_fee: 3300}}
---
name: an application of 2018-08-31, now on renewable, has no waiver, which was for two other plans
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: renewable, reading_day: 20, supply_start: 2018-08-31, plan_start: 2024-09-01}
  - {date: 2024-10-01, type: cancel, end: 2024-10-01}
until: 2024-10-02
expect: {charges: {cancellation_fee: 3300}}
