name: the first month is prorated, and its invoice carries the admin fee
pack: kakuu
events:
  - {date: 2025-05-07, type: apply, plan: everyday, area: kyushu, amperes: 30, reading_day: 12}
  - {date: 2025-05-07, type: accept}
  - {date: 2025-05-08, type: matched}
  - {date: 2025-06-01, type: usage, from: 2025-05-11, to: 2025-05-31, kwh: 186}
expect:
  # Thursday 8 May + 1 business day + 2 days.
  dates: {supply_start: 2025-05-11, minimum_term_end: 2025-11-11}
  # 750 × 21/31 + 186 × 28 = 5,716.06, and a surcharge of 186 × 3.98 = 740.28.
  bills: [{from: 2025-05-11, to: 2025-05-31, yen: 6456}]
  # 21 June is a Saturday.
  invoices: [{date: 2025-06-01, due: 2025-06-23, yen: 7556}]
---
name: a bill paid 20 days late bears 19 days of interest
pack: kakuu
events:
  - {date: 2025-06-01, type: adopt, plan: everyday, area: chugoku, amperes: 40, reading_day: 12,
     supply_start: 2025-02-01, options: [paperless]}
  - {date: 2025-07-01, type: usage, from: 2025-06-01, to: 2025-06-30, kwh: 260}
  - {date: 2025-08-11, type: payment, yen: 9504}
expect:
  # 1,000 + 200 × 28 + 60 × 33 − 110 = 8,470, and a surcharge of 260 × 3.98 = 1,034.8.
  # 21 July is a holiday.
  invoices: [{date: 2025-07-01, due: 2025-07-22, yen: 9504}]
  notices: [{date: 2025-07-29, kind: payment_reminder}]
  # 9,504 × 7.3% × 19 ÷ 365 = 36.11.
  charges: {late_interest: 36}
---
name: a change asked for after the 15th waits a month, and the new plan is then locked
pack: kakuu
events:
  - {date: 2025-06-01, type: adopt, plan: everyday, area: kyushu, amperes: 30, reading_day: 12,
     supply_start: 2025-02-01}
  - {date: 2025-06-16, type: change_plan, plan: weekend}
  - {date: 2025-08-05, type: change_plan, plan: everyday}
  - date: 2025-09-01
    type: usage
    from: 2025-08-01
    to: 2025-08-31
    bands: {weekday: 252, weekend: 120}
expect:
  plan: weekend
  dates: {plan_start: 2025-08-01, term_end: 2026-08-31}
  # The old plan's last day, 31 July, is a day short of its minimum term.
  charges: {cancellation_fee: 2000}
  # The lock runs through October, and 16 September is the first request that starts in November.
  refused: [{type: change_plan, code: locked, earliest: 2025-09-16}]
  # 900 + 252 × 34 + 120 × 22 = 12,108, and a surcharge of 372 × 3.98 = 1,480.56.
  bills: [{from: 2025-08-01, yen: 13588}]
