# Reading days that change or are unknown, and excess demand. A whole month of 300 kWh costs 11,831 yen.

name: a new reading day starts with the reading that closes the running period
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-20, type: change_reading_day, reading_day: 12}
  - {date: 2024-10-12, type: usage, from: 2024-09-10, to: 2024-10-11, kwh: 300}
  - {date: 2024-11-12, type: usage, from: 2024-10-12, to: 2024-11-11, kwh: 300}
expect:
  bills: [{from: 2024-09-10, to: 2024-10-11, yen: 11831}, {from: 2024-10-12, to: 2024-11-11, yen: 11831}]
  notices: [{date: 2024-09-20, kind: details_change}]
---
name: or with the next, if that month's new day has passed
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-10-09, type: change_reading_day, reading_day: 8}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300}
  - {date: 2024-11-08, type: usage, from: 2024-10-10, to: 2024-11-07, kwh: 300}
expect: {bills: [{from: 2024-09-10, to: 2024-10-09}, {from: 2024-10-10, to: 2024-11-07, yen: 11831}], tasks: []}
---
name: or in the month that is given, and bills already made stay
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300}
  - {date: 2024-10-15, type: change_reading_day, reading_day: 12, first_month: 2024-12}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 300}
  - {date: 2024-12-12, type: usage, from: 2024-11-10, to: 2024-12-11, kwh: 300}
expect: {bills: [{from: 2024-11-10, to: 2024-12-11}], charges: {electricity: 35493}, notice_counts: {correction: 0}}
---
name: a change that is learned late releases the bill that its usage did not fit
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-10-13, type: usage, from: 2024-09-10, to: 2024-10-11, kwh: 300}
  - {date: 2024-10-01, recorded: 2024-10-14, type: change_reading_day, reading_day: 12}
expect: {bills: [{from: 2024-09-10, to: 2024-10-11, yen: 11831}], invoices: [{due: 2024-11-11}], tasks: []}
---
name: a pending change of plan and the end of a commitment move with it
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-09-15, type: change_plan, plan: tokyo_ev}
  - {date: 2024-09-20, type: change_reading_day, reading_day: 12}
expect: {dates: {plan_start: 2024-10-12, discount_term_end: 2026-04-11}}
---
name: the grid operator's date for one reading moves that one alone
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-12, type: schedule_reading, reading: 2024-10-08}
  - {date: 2024-10-08, type: usage, from: 2024-09-10, to: 2024-10-07, kwh: 300}
  - {date: 2024-11-10, type: usage, from: 2024-10-08, to: 2024-11-09, kwh: 300}
expect: {bills: [{from: 2024-09-10, to: 2024-10-07, yen: 11831}, {from: 2024-10-08, to: 2024-11-09, yen: 11831}]}
---
name: also when it is learned after the period had closed
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-10-14, type: schedule_reading, reading: 2024-10-12}
  - {date: 2024-10-14, type: usage, from: 2024-09-10, to: 2024-10-11, kwh: 300}
expect: {bills: [{from: 2024-09-10, to: 2024-10-11, yen: 11831}], tasks: []}
---
name: with no reading day supply starts, and a task asks for it before any bill or change
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-05, type: apply, plan: tokyo_v, amperes: 30, route: move_in, wanted: 2024-09-10}
  - {date: 2024-09-06, type: accept}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300}
  - {date: 2024-10-11, type: change_capacity, amperes: 40}
  - {date: 2024-10-11, type: schedule_reading, reading: 2024-11-10}
expect:
  state: active
  bills: []
  task_counts: {no_reading_day: 1, missing_usage: 0, usage_conflict: 0}
  refused: [{type: change_capacity, code: wrong_state}, {type: schedule_reading, code: wrong_state}]
---
name: once it is learned, it holds from the start
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-05, type: apply, plan: tokyo_v, amperes: 30, route: move_in, wanted: 2024-09-10}
  - {date: 2024-09-06, type: accept}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300}
  - {date: 2024-10-15, type: change_reading_day, reading_day: 10}
expect: {bills: [{from: 2024-09-10, to: 2024-10-09, yen: 11831}], tasks: [], notice_counts: {correction: 0}}
---
name: a switch that starts on a reading day waits for it
pack: eo
events:
  - {date: 2024-10-02, type: apply, plan: standard}
  - {date: 2024-10-03, type: accept}
  - {date: 2024-10-04, type: matched}
until: 2024-11-20
expect: {state: scheduled, dates: {formed: 2024-10-04, supply_start: null}, tasks: [{date: 2024-10-04, code: no_reading_day}]}
---
name: and then starts as if it had been known
pack: eo
events:
  - {date: 2024-10-02, type: apply, plan: standard}
  - {date: 2024-10-03, type: accept}
  - {date: 2024-10-04, type: matched}
  - {date: 2024-10-08, type: change_reading_day, reading_day: 15}
until: 2024-10-15
expect: {state: active, dates: {supply_start: 2024-10-15, minimum_term_end: 2025-10-31}, tasks: [], notice_counts: {contract: 1}}
---
name: calendar months need no reading day
pack: eo
settings: {campaigns: false}
market: {fuel_units: {eo: {kansai: {2024-11: 0}}}}
events:
  - {date: 2024-10-25, type: apply, plan: simple, route: move_in, wanted: 2024-11-01}
  - {date: 2024-10-26, type: accept}
  - {date: 2024-12-02, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100}
until: 2025-01-01
# floor(1,875.27 + 100 × 23.52) + 349
expect: {bills: [{yen: 4576}], tasks: []}
---
name: 30 A allow 3 kW
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300, max_kw: 3}
expect: {tasks: []}
---
name: demand above that raises one task, however many months show it
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300, max_kw: 3.2}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 300, max_kw: 4}
expect: {task_counts: {excess_demand: 1}, charges: {electricity: 23662}}
---
name: corrected usage closes it
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300, max_kw: 32, ref: wrong}
  - {date: 2024-10-12, type: void, fact: wrong, instead: {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300, max_kw: 2}}
expect: {tasks: []}
---
name: a total above 3 kW × 720 hours raises it too
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2024-10: 0, 2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 2161}
expect: {task_counts: {excess_demand: 1}}
---
name: 50 kW raise it for a contract with no size
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: simple, reading_day: 15, supply_start: 2023-04-15, options: [net_set], payment_method: card}
  - {date: 2024-12-02, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100, max_kw: 50}
expect: {task_counts: {excess_demand: 1}}
