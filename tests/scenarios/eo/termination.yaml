# Termination by the retailer (約款 18). A letter counts as arrived the day after it is sent.

name: by email the 15 days run from the day of sending
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20, contact: email}
  - {date: 2024-10-01, type: terminate, reason: breach, end: 2024-10-15}
  - {date: 2024-10-01, type: terminate, reason: breach, end: 2024-10-16}
until: 2024-10-17
expect:
  state: terminated
  charges: {cancellation_fee: 0}
  refused: [{type: terminate, code: notice_too_short, earliest: 2024-10-16}]
---
name: a letter that really came later does not move the end
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: terminate, reason: supplier_side}
  - {date: 2024-10-06, type: notice_arrived, kind: termination_warning}
expect: {dates: {last_supply_day: 2024-10-17}}
---
name: a month's notice that arrives on 31 January ends on the last day of February
pack: eo
settings: {campaigns: false}
events:
  - {date: 2025-01-30, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-01-30, type: terminate, reason: no_cause, end: 2025-02-27}
  - {date: 2025-01-30, type: terminate, reason: no_cause}
until: 2025-03-01
expect:
  state: terminated
  dates: {last_supply_day: 2025-02-28}
  charges: {cancellation_fee: 0}
  refused: [{type: terminate, code: notice_too_short, earliest: 2025-02-28}]
---
name: a month's notice that arrives on 30 April ends on 31 May
pack: eo
events:
  - {date: 2025-04-30, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20, contact: email}
  - {date: 2025-04-30, type: terminate, reason: no_cause}
# 民法 140 and 143: the month runs from 1 May.
expect: {dates: {last_supply_day: 2025-05-31}}
---
name: arrears are grounds from the day after the due date
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: invoice, yen: 10000}
  - {date: 2024-10-31, type: terminate, reason: non_payment}
  - {date: 2024-11-01, type: terminate, reason: non_payment}
expect: {dates: {last_supply_day: 2024-11-17}, refused: [{type: terminate, code: no_grounds, earliest: 2024-11-01}]}
---
name: vacancy needs an inquiry first
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: terminate, reason: vacancy}
expect: {state: active, refused: [{type: terminate, code: no_grounds}]}
---
name: vacancy is grounds once three days after the inquiry's arrival have passed
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: vacancy_reported}
  - {date: 2024-10-05, type: terminate, reason: vacancy}
  - {date: 2024-10-06, type: terminate, reason: vacancy}
until: 2024-10-07
# It arrives on the 2nd, and the customer has the 3rd, 4th and 5th.
expect:
  state: terminated
  dates: {last_supply_day: 2024-10-06}
  charges: {cancellation_fee: 0}
  notices: [{date: 2024-10-01, kind: vacancy_inquiry}]
  refused: [{type: terminate, code: no_grounds, earliest: 2024-10-06}]
---
name: an answer to the inquiry takes the grounds away
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: vacancy_reported}
  - {date: 2024-10-05, type: continuation_confirmed}
  - {date: 2024-10-10, type: terminate, reason: vacancy}
expect: {state: active, refused: [{type: terminate, code: no_grounds}]}
---
name: a customer under notice who switches away sooner pays the fee
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: terminate, reason: no_cause}
  - {date: 2024-10-05, type: switch_out, new_start: 2024-10-20}
until: 2024-10-20
expect: {state: terminated, dates: {last_supply_day: 2024-10-19}, charges: {cancellation_fee: 3300}}
---
name: a switch for the day after the retailer ends supply costs no fee
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: terminate, reason: supplier_side}
  - {date: 2024-10-05, type: switch_out, new_start: 2024-10-18}
until: 2024-10-18
expect: {state: terminated, dates: {last_supply_day: 2024-10-17}, charges: {cancellation_fee: 0}}
