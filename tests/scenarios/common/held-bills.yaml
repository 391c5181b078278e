# A bill that cannot be made waits, with a task. 100 kWh cost floor(935.25 + 2,980 - 633) + 349 = 3,631 yen.

name: missing usage raises a task on the reading day
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
until: 2024-12-10
expect: {tasks: [{date: 2024-12-10, code: missing_usage}], balance: 0}
---
name: the bill follows its usage, with the whole time to pay
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-21, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
expect: {invoices: [{date: 2024-12-21, due: 2025-01-20, yen: 3631}], task_counts: {missing_usage: 0}}
---
name: a gap of one day holds the bill
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-11-20, kwh: 40}
  - {date: 2024-12-10, type: usage, from: 2024-11-22, to: 2024-12-09, kwh: 60}
expect: {task_counts: {missing_usage: 1}, balance: 0}
---
name: totals that tile the period add up before they are rounded
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-11-20, kwh: 39.5}
  - {date: 2024-12-10, type: usage, from: 2024-11-21, to: 2024-12-09, kwh: 60.5}
expect: {bills: [{kwh: 100, yen: 3631}]}
---
name: totals that overlap hold the bill
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-11-21, kwh: 40}
  - {date: 2024-12-10, type: usage, from: 2024-11-21, to: 2024-12-09, kwh: 60}
expect: {task_counts: {usage_conflict: 1}, balance: 0}
---
name: a total that crosses a reading day holds the bill
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-11, type: usage, from: 2024-11-10, to: 2024-12-10, kwh: 100}
expect: {task_counts: {usage_conflict: 1}, balance: 0}
---
name: a plan with time bands cannot be billed from a total
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_ev, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
expect: {task_counts: {missing_usage: 1}, balance: 0}
---
name: the fuel prices of another month will not do
pack: eneos
market: {fuel: {2024-06: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
expect: {tasks: [{date: 2024-12-10, code: missing_figure}], balance: 0}
---
name: a year with no surcharge on record holds the bill
pack: eneos
market: {fuel: {2026-12: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2027-04-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2027-05-10, type: usage, from: 2027-04-10, to: 2027-05-09, kwh: 100}
expect: {task_counts: {missing_figure: 1}, balance: 0}
---
name: one month's missing usage does not hold the next month's bill
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 100}
expect: {bills: [{from: 2024-12-10, yen: 3631}], task_counts: {missing_usage: 1}}
---
name: a contract billed by another system is not asked for usage
pack: eneos
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: invoice, yen: 5000}
until: 2025-01-15
expect: {task_counts: {missing_usage: 0}}
---
name: a period that ended before the adoption is not billed
pack: eneos
market: {fuel: {2024-06: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
until: 2024-12-09
expect: {task_counts: {missing_usage: 0}, balance: 0}
