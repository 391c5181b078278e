# Starting supply, the term and changes (2, 9, 14, 24).

name: a switch starts one business day and two days after the match, skipping a holiday
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-09, type: matched}
# Friday, then Tuesday 13 August, + 2
expect:
  state: scheduled
  dates: {formed: 2024-08-06, supply_start: 2024-08-15, term_end: 2025-12-31}
  notices: [{date: 2024-08-06, kind: contract}]
---
name: a meter exchange takes eight business days, over the year-end closure
pack: eneos
events:
  - {date: 2024-12-20, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10}
  - {date: 2024-12-20, type: accept}
  - {date: 2024-12-26, type: matched, meter_exchange: true}
# 27 and 30 December, 6 to 10 January and 14 January, + 2
expect: {dates: {supply_start: 2025-01-16}}
---
name: a later wanted day is kept
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, wanted: 2024-08-16}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-09, type: matched}
expect: {dates: {supply_start: 2024-08-16}}
---
name: a wanted day that is too early gives way
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, wanted: 2024-08-14}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-09, type: matched}
expect: {dates: {supply_start: 2024-08-15}}
---
name: a move-in goes back as far as the use of power does
pack: eneos
events:
  - {date: 2024-12-20, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, route: move_in, wanted: 2024-09-01}
  - {date: 2024-12-20, type: accept}
expect: {state: active, dates: {supply_start: 2024-09-01}, charges: {admin_fee: 0}}
---
name: a start put off into the new year moves the term by a year
pack: eneos
events:
  - {date: 2024-12-20, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, route: move_in, wanted: 2024-12-31}
  - {date: 2024-12-20, type: accept}
  - {date: 2024-12-25, type: reschedule_start, start: 2025-01-01}
until: 2024-12-31
expect: {state: scheduled, dates: {supply_start: 2025-01-01, term_end: 2026-12-31}}
---
name: an application must fit the plan's area, size and options
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, area: kansai}
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 25, reading_day: 10}
  - {date: 2024-08-05, type: apply, plan: tokyo_a, amperes: 10, reading_day: 10}
  - {date: 2024-08-05, type: apply, plan: kansai_a, kva: 6, reading_day: 10}
  - {date: 2024-08-05, type: apply, plan: tokyo_power, kw: 50, reading_day: 10}
  - {date: 2024-08-05, type: apply, plan: tokyo_a, amperes: 5, reading_day: 10, options: [two_year]}
  - {date: 2024-08-05, type: apply, plan: tokyo_power, kw: 5, reading_day: 10, options: [two_year]}
  - {date: 2024-08-05, type: apply, plan: chubu_v, amperes: 30, reading_day: 10, options: [gas_set]}
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, options: [gas_set], payment_method: slip}
expect:
  state: null
  refused:
    - {type: apply, code: not_eligible}
    - {type: apply, code: not_eligible}
    - {type: apply, code: not_eligible}
    - {type: apply, code: not_eligible}
    - {type: apply, code: not_eligible}
    - {type: apply, code: not_eligible}
    - {type: apply, code: not_eligible}
    - {type: apply, code: not_eligible}
    - {type: apply, code: not_eligible}
---
name: the renewal notice goes out 45 days before the term's end, and the term holds through its last day
pack: eneos
events:
  - {date: 2025-11-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
until: 2025-12-31
expect: {dates: {term_end: 2025-12-31}, notices: [{date: 2025-11-16, kind: renewal}], notice_counts: {renewal: 1}}
---
name: the term renews for a year, and a notice due before the adoption is not sent
pack: eneos
events:
  - {date: 2025-11-17, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
until: 2026-01-01
expect: {dates: {term_end: 2026-12-31}, notice_counts: {renewal: 0}}
---
name: a contract that will end with its term gets no renewal notice and does not renew
pack: eneos
events:
  - {date: 2025-11-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2025-11-01, type: cancel, end: 2025-12-31}
until: 2026-01-01
expect: {state: terminated, dates: {term_end: 2025-12-31}, notice_counts: {renewal: 0}, charges: {cancellation_fee: 0}}
---
name: a change asked on a reading day starts that day, and keeps the term
pack: eneos
events:
  - {date: 2025-03-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2025-03-10, type: change_plan, plan: tokyo_ev}
expect: {plan: tokyo_ev, dates: {plan_start: 2025-03-10, term_end: 2025-12-31}}
---
name: a change asked the day after waits for the next reading day
pack: eneos
events:
  - {date: 2025-03-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2025-03-11, type: change_plan, plan: tokyo_ev}
until: 2025-04-09
expect: {plan: tokyo_v, dates: {plan_start: 2025-04-10}}
---
name: a change cannot be to another area's plan or to a size that is not offered
pack: eneos
events:
  - {date: 2025-03-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2025-03-02, type: change_plan, plan: chubu_v}
  - {date: 2025-03-02, type: change_capacity, amperes: 70}
expect: {refused: [{type: change_plan, code: not_eligible}, {type: change_capacity, code: not_eligible}]}
---
name: an heir takes the contract over, and new prices give no right to leave for nothing
pack: eneos
events:
  - {date: 2025-03-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2025-03-02, type: change_holder, how: transfer}
  - {date: 2025-03-02, type: change_holder, how: succession}
  - {date: 2025-03-03, type: revise, effective: 2025-04-01}
  - {date: 2025-03-04, type: object_to_revision}
expect:
  state: active
  notices: [{date: 2025-03-03, kind: revision}]
  refused: [{type: change_holder, code: not_eligible}, {type: object_to_revision, code: not_eligible}]
