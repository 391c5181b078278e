# Terms and fees (5, 8). A start on 2024-04-10 runs to 2027-04-30, with March and April 2027 free, and then April and
# May 2030.

name: leaving on the first day of month 36 is free
pack: ecolog
events:
  - {date: 2027-03-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2027-03-01, type: cancel, end: 2027-03-01}
until: 2027-03-02
expect: {state: terminated, charges: {cancellation_fee: 0}}
---
name: leaving on the last day of month 37 is free
pack: ecolog
events:
  - {date: 2027-04-01, type: adopt, plan: double, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2027-04-01, type: cancel, end: 2027-04-30}
until: 2027-05-01
expect: {state: terminated, dates: {term_end: 2027-04-30}, charges: {cancellation_fee: 0}}
---
name: a day later the term has renewed, and double costs 5,000 yen
pack: ecolog
events:
  - {date: 2027-05-01, type: adopt, plan: double, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2027-05-01, type: cancel, end: 2027-05-01}
until: 2027-05-02
expect: {state: terminated, dates: {term_end: 2030-04-30}, charges: {cancellation_fee: 5000}}
---
name: March 2030 is month 35 of the second term, and power costs 9,800 yen
pack: ecolog
events:
  - {date: 2030-03-01, type: adopt, plan: power, kw: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2030-03-01, type: cancel, end: 2030-03-31}
until: 2030-04-01
expect: {state: terminated, charges: {cancellation_fee: 9800}}
---
name: April 2030 is free
pack: ecolog
events:
  - {date: 2030-04-01, type: adopt, plan: power, kw: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2030-04-01, type: cancel, end: 2030-04-01}
until: 2030-04-02
expect: {state: terminated, charges: {cancellation_fee: 0}}
---
name: May 2030 is free, though the third term has begun
pack: ecolog
events:
  - {date: 2030-05-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2030-05-01, type: cancel, end: 2030-05-31}
until: 2030-06-01
expect: {state: terminated, dates: {term_end: 2033-04-30}, charges: {cancellation_fee: 0}}
---
name: June 2030 is not
pack: ecolog
events:
  - {date: 2030-06-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2030-06-01, type: cancel, end: 2030-06-01}
until: 2030-06-02
expect: {state: terminated, charges: {cancellation_fee: 3850}}
---
name: business costs 10,000 yen until its minimum term is up
pack: ecolog
events:
  - {date: 2027-04-01, type: adopt, plan: business, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2027-04-01, type: cancel, end: 2027-04-29}
until: 2027-04-30
expect: {state: terminated, dates: {term_end: null, minimum_term_end: 2027-04-30}, charges: {cancellation_fee: 10000}}
---
name: business is free from the last day of its minimum term
pack: ecolog
events:
  - {date: 2027-04-01, type: adopt, plan: business, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2027-04-01, type: cancel, end: 2027-04-30}
until: 2027-05-01
expect: {state: terminated, charges: {cancellation_fee: 0}}
---
name: the E plans have no term and no fee
pack: ecolog
events:
  - {date: 2024-05-01, type: adopt, plan: e_power, kw: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-05-01, type: cancel, end: 2024-05-01}
until: 2024-05-02
expect: {state: terminated, dates: {term_end: null, minimum_term_end: null}, charges: {cancellation_fee: 0}}
---
name: rebuilding is free
pack: ecolog
events:
  - {date: 2024-05-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-05-01, type: cancel, end: 2024-05-01, reason: rebuild}
until: 2024-05-02
expect: {state: terminated, charges: {cancellation_fee: 0}}
---
name: leaving through no fault of the customer is free
pack: ecolog
events:
  - {date: 2024-05-01, type: adopt, plan: business, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-05-01, type: cancel, end: 2024-05-01, reason: no_fault}
until: 2024-05-02
expect: {state: terminated, charges: {cancellation_fee: 0}}
---
name: moving house is not
pack: ecolog
events:
  - {date: 2024-05-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-05-01, type: cancel, end: 2024-05-01, reason: moving_with_us}
until: 2024-05-02
expect: {state: terminated, charges: {cancellation_fee: 3850}}
---
name: a start on the first of a month runs to the end of that month three years on
pack: ecolog
events:
  - {date: 2024-04-01, type: adopt, plan: standard, amperes: 30, reading_day: 1, supply_start: 2024-04-01}
expect: {dates: {term_end: 2027-04-30}}
---
name: a cancellation after the notice's deadline still stands
pack: ecolog
events:
  - {date: 2027-03-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2027-04-25, type: cancel, end: 2027-04-30}
until: 2027-05-01
expect: {state: terminated, charges: {cancellation_fee: 0}, notices: [{date: 2027-03-16, kind: renewal}]}
---
name: an application must be in Tohoku and of a size on offer
pack: ecolog
events:
  - {date: 2024-04-01, type: apply, plan: standard, amperes: 30, reading_day: 10, area: tokyo}
  - {date: 2024-04-01, type: apply, plan: standard, amperes: 25, reading_day: 10}
  - {date: 2024-04-01, type: apply, plan: standard, kva: 5, reading_day: 10}
  - {date: 2024-04-01, type: apply, plan: standard, kva: 50, reading_day: 10}
  - {date: 2024-04-01, type: apply, plan: standard, kva: 6, reading_day: 10}
expect:
  state: applied
  refused:
    - {type: apply, code: not_eligible}
    - {type: apply, code: not_eligible}
    - {type: apply, code: not_eligible}
    - {type: apply, code: not_eligible}
---
name: arrears are grounds from the day after the due date, and bear the statutory 3%
pack: ecolog
events:
  - {date: 2024-09-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-10-10, type: terminate, reason: non_payment}
  - {date: 2024-10-11, type: terminate, reason: non_payment}
  - {date: 2024-10-20, type: payment, yen: 36500}
expect:
  charges: {late_interest: 30}
  notice_counts: {termination_warning: 1, termination_withdrawn: 1}
  refused: [{type: terminate, code: no_grounds, earliest: 2024-10-11}]
---
name: a move-in's term counts from the day wanted
pack: ecolog
events:
  - {date: 2024-05-02, type: apply, plan: standard, amperes: 30, reading_day: 10, route: move_in, wanted: 2024-04-30}
  - {date: 2024-05-02, type: accept}
expect: {state: active, dates: {term_end: 2027-04-30}}
---
name: an heir keeps the term, and new prices give no right to leave for nothing
pack: ecolog
events:
  - {date: 2025-03-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2025-03-02, type: change_holder, how: succession}
  - {date: 2025-03-03, type: revise, effective: 2025-04-01}
  - {date: 2025-03-04, type: object_to_revision}
expect: {dates: {term_end: 2027-04-30}, refused: [{type: object_to_revision, code: not_eligible}]}
---
name: every termination takes 15 days' notice, and one for breach costs the fee
pack: ecolog
events:
  - {date: 2024-09-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: terminate, reason: no_cause, end: 2024-09-27}
  - {date: 2024-09-10, type: terminate, reason: vacancy, end: 2024-09-27}
  - {date: 2024-09-10, type: terminate, reason: breach}
until: 2024-09-29
expect:
  dates: {last_supply_day: 2024-09-28}
  charges: {cancellation_fee: 3850}
  refused:
    - {type: terminate, code: notice_too_short, earliest: 2024-09-28}
    - {type: terminate, code: notice_too_short, earliest: 2024-09-28}
---
name: termination for the supplier's own reasons costs no fee
pack: ecolog
events:
  - {date: 2024-09-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: terminate, reason: supplier_side}
until: 2024-09-29
expect: {state: terminated, charges: {cancellation_fee: 0}}
---
name: a reason given for leaving survives the switch that carries it out
pack: ecolog
events:
  - {date: 2024-09-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: cancel, end: 2024-10-09, reason: no_fault}
  - {date: 2024-09-20, type: switch_out, new_start: 2024-10-10}
until: 2024-10-10
expect: {state: terminated, charges: {cancellation_fee: 0}}
