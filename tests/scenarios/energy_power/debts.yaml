# The order of debts, declined cards and the dunning fee (約款 21), and acceleration (40(2)).

name: a payment goes to the oldest debt whatever it names
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}}
  - {date: 2024-09-10, type: invoice, yen: 100000}
  - {date: 2024-10-10, type: invoice, yen: 100000}
  - {date: 2024-10-10, type: payment, yen: 100000, invoice: "2"}
  - {date: 2024-10-11, type: terminate, reason: non_payment}
  - {date: 2024-11-11, type: payment, yen: 100000}
expect:
  state: active
  charges: {late_interest: 0}
  warnings: [{date: 2024-10-10, code: no_effect}]
  refused: [{type: terminate, code: no_grounds}]
---
name: naming the oldest needs no warning
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}}
  - {date: 2024-09-10, type: invoice, yen: 100000}
  - {date: 2024-10-10, type: invoice, yen: 100000}
  - {date: 2024-10-10, type: payment, yen: 100000, invoice: "1"}
expect: {balance: 100000, warnings: []}
---
name: vacancy makes unpaid invoices due at once
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}}
  - {date: 2024-09-10, type: invoice, yen: 100000}
  - {date: 2024-09-11, type: terminate, reason: vacancy}
  - {date: 2024-09-21, type: payment, yen: 100000}
# 100,000 × 14.6% × 10 ÷ 365
expect: {notices: [{date: 2024-09-18, kind: payment_reminder}], charges: {late_interest: 400}}
---
name: one late bill has one dunning fee, though the fee's own invoice is reminded too
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}, dunning_fee: 330}
  - {date: 2024-09-02, type: switch_out, new_start: 2024-09-10}
  - {date: 2024-09-10, type: invoice, yen: 10000, final: true}
  - {date: 2024-10-18, type: payment, yen: 10032}
until: 2025-10-18
expect: {charges: {dunning_fee: 330}, notices: [{date: 2024-10-17, kind: payment_reminder}, {date: 2024-11-25, kind: payment_reminder}]}
---
name: late works costs have a dunning fee
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}, dunning_fee: 330}
  - {date: 2024-09-10, type: charge_works, yen: 50000}
until: 2024-10-17
expect: {charges: {dunning_fee: 330}}
---
name: a declined card gets 14 days, to a business day, and interest counts from then
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}, payment_method: card}
  - {date: 2024-09-10, type: invoice, yen: 100000}
  - {date: 2024-10-12, type: card_declined}
  - {date: 2024-10-30, type: payment, yen: 100000, method: transfer}
# 26 October is a Saturday, so it is due on the 28th. 100,000 × 14.6% × 2 ÷ 365
expect:
  charges: {late_interest: 80}
  notices: [{date: 2024-10-12, kind: payment_failed}]
  notice_counts: {payment_reminder: 0, payment_plan: 0}
---
name: a card declined early does not bring the due date forward
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}}
  - {date: 2024-09-10, type: invoice, yen: 100000}
  - {date: 2024-09-12, type: card_declined}
  - {date: 2024-10-10, type: payment, yen: 100000, method: transfer}
expect: {charges: {late_interest: 0}, notice_counts: {payment_failed: 1, payment_reminder: 0}}
---
name: the newest invoice is the one declined, staff may set the day, and older arrears stay late
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}}
  - {date: 2024-09-10, type: invoice, yen: 100000}
  - {date: 2024-10-10, type: invoice, yen: 100000}
  - {date: 2024-11-11, type: card_declined, due: 2024-11-15}
  - {date: 2024-11-15, type: payment, yen: 200000, method: transfer}
# The first alone: 100,000 × 14.6% × 36 ÷ 365
expect: {charges: {late_interest: 1440}}
---
name: a card cannot be declined for what is paid, or with a day in the past
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}}
  - {date: 2024-09-10, type: invoice, yen: 100000}
  - {date: 2024-10-01, type: card_declined, due: 2024-09-30}
  - {date: 2024-10-02, type: payment, yen: 100000, method: card}
  - {date: 2024-10-03, type: card_declined}
expect: {refused: [{date: 2024-10-01, code: too_late}, {date: 2024-10-03, code: no_grounds}]}
---
name: transfer is no standing payment method
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}, payment_method: transfer}
expect: {warnings: [{date: 2024-09-01, code: no_effect}]}
