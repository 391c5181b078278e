# Linked services and add-ons (4(2), 4(3)).

name: the end of gas ends a double contract that day, with the fee
pack: ecolog
events:
  - {date: 2024-09-01, type: adopt, plan: double, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-03, type: linked_service_ended, service: gas}
until: 2024-09-04
expect: {state: terminated, dates: {last_supply_day: 2024-09-03}, charges: {cancellation_fee: 5000}}
---
name: the end of hikari ends a business contract, with the fee
pack: ecolog
events:
  - {date: 2024-09-01, type: adopt, plan: business, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-03, type: linked_service_ended, service: hikari}
until: 2024-09-04
expect: {state: terminated, charges: {cancellation_fee: 10000}}
---
name: the end of gas is nothing to a standard contract
pack: ecolog
events:
  - {date: 2024-09-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-03, type: linked_service_ended, service: gas}
until: 2024-09-04
expect: {state: active, warnings: [{date: 2024-09-03, code: no_effect}]}
---
name: e_power turns into power on next month's reading day, and the fee counts from then
pack: ecolog
events:
  - {date: 2024-09-01, type: adopt, plan: e_power, kw: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-30, type: linked_service_ended, service: epark_gourmet}
  - {date: 2024-10-10, type: cancel, end: 2024-10-10}
until: 2024-10-11
expect: {plan: power, dates: {plan_start: 2024-10-10, term_end: 2027-10-31}, charges: {cancellation_fee: 9800}}
---
name: going back to an E plan is a cancellation of the standard plan
pack: ecolog
events:
  - {date: 2024-09-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-01, type: change_plan, plan: e_lighting}
until: 2024-09-10
expect: {plan: e_lighting, dates: {term_end: null}, charges: {cancellation_fee: 3850}}
---
name: an add-on taken with an application of 2024 is free for three months
pack: ecolog
events:
  - {date: 2024-07-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, options: [support_pack, maintenance]}
until: 2024-07-31
expect: {charges: {add_on: 0}}
---
name: from its fourth month it costs 4,378 yen on the first
pack: ecolog
events:
  - {date: 2024-07-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, options: [support_pack, maintenance]}
until: 2024-08-01
expect: {charges: {add_on: 8756}}
---
name: one taken with an application of 2023 is free for six months
pack: ecolog
events:
  - {date: 2024-03-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, applied: 2023-12-31, supply_start: 2024-01-10, options: [support_pack, maintenance]}
until: 2024-08-01
# February to July are free.
expect: {charges: {add_on: 8756}}
---
name: a business application of August 2022 has the support pack for 3,278 yen
pack: ecolog
events:
  - {date: 2024-03-01, type: adopt, plan: business, amperes: 30, reading_day: 10, applied: 2022-08-31, supply_start: 2022-09-10, options: [support_pack]}
expect: {charges: {add_on: 3278}}
---
name: one of September 2022 pays the full price
pack: ecolog
events:
  - {date: 2024-03-01, type: adopt, plan: business, amperes: 30, reading_day: 10, applied: 2022-09-01, supply_start: 2022-09-10, options: [support_pack]}
expect: {charges: {add_on: 4378}}
---
name: an adopted contract has only the add-ons listed
pack: ecolog
events:
  - {date: 2024-03-01, type: adopt, plan: business, amperes: 30, reading_day: 10, supply_start: 2022-09-10}
until: 2024-04-01
expect: {charges: {add_on: 0}}
---
name: an add-on taken later has no free months
pack: ecolog
events:
  - {date: 2024-04-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-04-20, type: add_option, option: maintenance}
until: 2024-06-01
expect: {charges: {add_on: 8756}}
---
name: an add-on dropped and taken again loses its free months and its old price
pack: ecolog
events:
  - {date: 2024-03-01, type: adopt, plan: business, amperes: 30, reading_day: 10, supply_start: 2022-08-10, options: [support_pack]}
  - {date: 2024-03-05, type: remove_option, option: support_pack}
  - {date: 2024-04-05, type: add_option, option: support_pack}
until: 2024-05-01
# March at 3,278 and May at 4,378
expect: {charges: {add_on: 7656}}
---
name: maintenance outlives the supply until it is removed
pack: ecolog
events:
  - {date: 2024-09-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, options: [support_pack, maintenance]}
  - {date: 2024-09-01, type: cancel, end: 2024-09-30}
  - {date: 2024-11-15, type: remove_option, option: maintenance}
until: 2024-12-02
# September's support pack, and maintenance for September to November
expect: {charges: {add_on: 17512}}
---
name: the E plans have no add-ons
pack: ecolog
events:
  - {date: 2024-09-01, type: adopt, plan: e_lighting, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-02, type: add_option, option: support_pack}
  - {date: 2024-09-02, type: add_option, option: maintenance}
expect: {refused: [{type: add_option, code: not_eligible}, {type: add_option, code: not_eligible}]}
---
name: the end of hikari ends a standard contract
pack: ecolog
events:
  - {date: 2024-09-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-03, type: linked_service_ended, service: hikari}
until: 2024-09-04
expect: {dates: {last_supply_day: 2024-09-03}, charges: {cancellation_fee: 3850}}
---
name: the end of hikari in a free month ends a double contract for nothing
pack: ecolog
events:
  - {date: 2027-03-01, type: adopt, plan: double, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2027-03-03, type: linked_service_ended, service: hikari}
until: 2027-03-04
expect: {state: terminated, charges: {cancellation_fee: 0}}
---
name: an E plan whose partner service ends before supply starts begins as the standard plan
pack: ecolog
events:
  - {date: 2024-04-01, type: apply, plan: e_lighting, amperes: 30, reading_day: 10, route: move_in, wanted: 2024-04-10}
  - {date: 2024-04-02, type: accept}
  - {date: 2024-04-05, type: linked_service_ended, service: epark_gourmet}
until: 2024-04-10
expect: {state: active, plan: standard, dates: {term_end: 2027-04-30}}
---
name: an add-on taken after the application has no free months, even before supply starts
pack: ecolog
events:
  - {date: 2024-03-20, type: apply, plan: standard, amperes: 30, reading_day: 10}
  - {date: 2024-03-21, type: accept}
  - {date: 2024-03-22, type: add_option, option: maintenance}
  - {date: 2024-03-25, type: matched}
  - {date: 2024-03-28, type: add_option, option: support_pack}
until: 2024-05-01
expect: {charges: {add_on: 8756}}
