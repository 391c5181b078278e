# Due dates, interest at 10% through the day of payment, and fees (7, 11, 12, 15). 36,500 yen bears 10 yen a day.

name: a due date on a holiday stays, and paying on it by slip costs nothing
pack: eneos
events:
  - {date: 2024-12-02, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-02, type: invoice, yen: 36500}
  - {date: 2025-01-01, type: payment, yen: 36500, method: slip}
expect: {invoices: [{date: 2024-12-02, due: 2025-01-01}], balance: 0}
---
name: a day late bears a day's interest, and a slip costs 550 yen
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-10-11, type: payment, yen: 36500, method: slip}
expect: {charges: {late_interest: 10, slip_fee: 550}, balance: 560}
---
name: a leap year has 365 days too, and a transfer costs no fee
pack: eneos
events:
  - {date: 2028-01-16, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2028-01-16, type: invoice, yen: 365000}
  - {date: 2028-03-16, type: payment, yen: 365000, method: transfer}
# 16 February to 16 March is 30 days.
expect: {charges: {late_interest: 3000, slip_fee: 0}}
---
name: a setting leaves tax and the surcharge out of the interest's base
pack: eneos
settings: {interest_net_of_tax_and_surcharge: true}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 260}
  - {date: 2025-04-19, type: payment, yen: 8651}
# The bill is 7,744 + 907. Without tax, 7,744 is 7,040, and 7,040 × 10% × 100 ÷ 365 = 192.87.
expect: {charges: {electricity: 8651, late_interest: 192}}
---
name: documents cost 220, 275 and 880 yen, and the penalty is three times what was escaped
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: issue_document, document: statement}
  - {date: 2024-09-10, type: issue_document, document: receipt}
  - {date: 2024-09-10, type: issue_document, document: payment_certificate}
  - {date: 2024-09-10, type: charge_evasion, yen: 7000}
  - {date: 2024-09-10, type: charge_works, yen: 3300}
expect: {charges: {document_fee: 1375, penalty: 21000, works: 3300}}
---
name: arrears are grounds from the 21st day after the due date
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-10-30, type: terminate, reason: non_payment}
  - {date: 2024-10-31, type: terminate, reason: non_payment}
# The letter arrives on 3 November.
expect: {dates: {last_supply_day: 2024-11-18}, refused: [{type: terminate, code: no_grounds, earliest: 2024-10-31}]}
---
name: an earlier warning day cannot come before the grounds
pack: eneos
settings: {auto_terminate: true, warning_days: 10}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
until: 2024-10-31
expect: {notices: [{date: 2024-10-31, kind: termination_warning}], notice_counts: {termination_warning: 1}}
---
name: the retailer may end a contract at its own discretion, on 15 days' notice
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, contact: email}
  - {date: 2024-09-10, type: terminate, reason: no_cause}
expect: {dates: {last_supply_day: 2024-09-25}}
---
name: vacancy and the supplier's own reasons take the ordinary notice
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: terminate, reason: vacancy, end: 2024-09-27}
  - {date: 2024-09-10, type: terminate, reason: supplier_side}
expect:
  dates: {last_supply_day: 2024-09-28}
  refused: [{type: terminate, code: notice_too_short, earliest: 2024-09-28}]
