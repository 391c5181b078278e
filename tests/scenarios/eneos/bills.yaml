# Reading periods (11, 20 to 23). With these fuel prices Tokyo's unit is (51,500 - 86,100) × 0.183 ÷ 1,000 = -6.33.

name: a bill is invoiced on the reading day and due 30 days later
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [card_cb, gas_set]}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 120.4}
expect:
  invoices: [{date: 2024-12-10, due: 2025-01-09, yen: 3969}]
  bills:
    # floor(935.25 + 120×29.80 - 120×6.33 - 100 - 100) + floor(120×3.49)
    - {from: 2024-11-10, to: 2024-12-09, kwh: 120, yen: 3969}
---
name: a first period is prorated over the days of the reading period, and belongs to its closing month
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-20, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, route: move_in, wanted: 2024-11-25}
  - {date: 2024-11-20, type: accept}
  - {date: 2024-12-10, type: usage, from: 2024-11-25, to: 2024-12-09, kwh: 200}
expect:
  bills:
    # floor(935.25×15/30 + 60×29.80 + 90×34.85 + 50×36.90 - 200×6.33) + floor(200×3.49)
    - {from: 2024-11-25, to: 2024-12-09, yen: 6669}
---
name: a last period that ends in April is still May's bill, with the new surcharge
pack: eneos
market: {fuel: {2024-12: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2025-04-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2025-04-10, type: cancel, end: 2025-04-19}
  - {date: 2025-04-22, type: usage, from: 2025-04-10, to: 2025-04-19, kwh: 40}
until: 2025-05-10
expect:
  notice_counts: {final_statement: 1}
  bills:
    # floor(935.25×10/30 + 40×29.80 - 40×6.33) + floor(40×3.98)
    - {from: 2025-04-10, to: 2025-04-19, yen: 1409}
---
name: a period that ends on 30 September is summer, and the next is not
pack: eneos
market: {fuel: {2024-05: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-06: *fuel}}
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_power, kw: 5, reading_day: 1, supply_start: 2024-04-01}
  - {date: 2024-10-01, type: usage, from: 2024-09-01, to: 2024-09-30, kwh: 100}
  - {date: 2024-11-01, type: usage, from: 2024-10-01, to: 2024-10-31, kwh: 100}
expect:
  bills:
    # floor(5×1045.84 + 100×27.14 - 100×6.33) + floor(100×3.49)
    - {from: 2024-09-01, to: 2024-09-30, yen: 7659}
    # floor(5×1045.84 + 100×25.57 - 100×6.33) + floor(100×3.49)
    - {from: 2024-10-01, to: 2024-10-31, yen: 7502}
---
name: a 5 A plan pays fuel on its whole block
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_a, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 3}
expect:
  bills:
    # floor(328.08 - 8×6.33) + floor(3×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 287}
---
name: the island price is capped at 119,000 yen, and fuel is not
pack: eneos
market: {fuel: {2024-07: {crude: 150000, lng: 150000, coal: 60000}}}
events:
  - {date: 2024-11-10, type: adopt, plan: kyushu_v, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
# Fuel: (93,300 - 27,400) × 0.136 = 8.96. Islands: (119,000 - 79,300) × 0.003 = 0.12.
expect:
  bills:
    # floor(3×315.79 + 100×18.30 + 100×8.96 + 100×0.12) + floor(100×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 4034}
---
name: a published unit does in place of fuel prices, and the subsidy is a setting
pack: eneos
settings: {subsidy: true}
market: {fuel_units: {eneos: {tokyo: {2025-02: -6.5}}}, subsidy: {2025-02: 2.5}}
events:
  - {date: 2025-01-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, kwh: 100}
expect:
  bills:
    # floor(935.25 + 100×29.80 - 100×(6.5 + 2.5)) + floor(100×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 3364}
---
name: a breaker's rating gives the kVA
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, breaker: {amperes: 40, wiring: single_200}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
expect:
  bills:
    # floor(8×311.75 + 100×29.80 - 100×6.33) + floor(100×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 5190}
---
name: the grid operator's calendar moves the period and the due date
pack: eneos
market:
  fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}
  reading_dates: {tokyo: {10: [2024-11-12, 2024-12-11]}}
events:
  - {date: 2024-11-12, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-11, type: usage, from: 2024-11-12, to: 2024-12-10, kwh: 100}
expect:
  invoices: [{date: 2024-12-11, due: 2025-01-10}]
  bills:
    # floor(935.25 + 100×29.80 - 100×6.33) + floor(100×3.49)
    - {from: 2024-11-12, to: 2024-12-10, yen: 3631}
---
name: readings on the 31st give February its last day
pack: eneos
market: {fuel: {2024-09: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-10: *fuel}}
events:
  - {date: 2025-01-31, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 31, supply_start: 2024-04-30}
  - {date: 2025-02-28, type: usage, from: 2025-01-31, to: 2025-02-27, kwh: 100}
  - {date: 2025-03-31, type: usage, from: 2025-02-28, to: 2025-03-30, kwh: 100}
expect:
  bills:
    # floor(935.25 + 100×29.80 - 100×6.33) + floor(100×3.49)
    - {from: 2025-01-31, to: 2025-02-27, yen: 3631}
    # floor(935.25 + 100×29.80 - 100×6.33) + floor(100×3.49)
    - {from: 2025-02-28, to: 2025-03-30, yen: 3631}
---
name: a price that the document lacks holds the bill
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: kansai_ev_a, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {basic: 100, ev: 100}}
expect: {balance: 0, task_counts: {missing_figure: 1}}
---
name: neither discount comes off the bill in whose period gas ends and the card is given up, nor off the next
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [card_cb, gas_set], payment_method: card}
  - {date: 2024-11-20, type: linked_service_ended, service: gas}
  - {date: 2024-11-20, type: change_details, payment_method: debit}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 100}
expect:
  bills:
    # floor(935.25 + 100×29.80 - 100×6.33) + floor(100×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 3631}
    - {from: 2024-12-10, to: 2025-01-09, yen: 3631}
---
name: the subsidy for August's use is on September's bill, and August's bill has none
pack: eneos
settings: {subsidy: true}
market: {fuel_units: {eneos: {tokyo: {2024-08: 0, 2024-09: 0}}}}
events:
  - {date: 2024-07-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-08-10, type: usage, from: 2024-07-10, to: 2024-08-09, kwh: 300}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 300}
# 935.25 + 120×29.80 + 180×34.85 = 10,784.25, + 1,047; and then 300×4 less
expect:
  bills: [{from: 2024-07-10, yen: 11831}, {from: 2024-08-10, yen: 10631}]
---
name: a first bill that is 3 days short of May's 31 is not prorated
pack: eneos
market: {fuel_units: {eneos: {tokyo: {2025-06: 0}}}, surcharge: {2025: 0}}
events:
  - {date: 2025-05-06, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, route: move_in, wanted: 2025-05-13}
  - {date: 2025-05-06, type: accept}
  - {date: 2025-06-10, type: usage, from: 2025-05-13, to: 2025-06-09, kwh: 260}
# 935.25 + 120×29.80 + 140×34.85
expect:
  bills: [{from: 2025-05-13, yen: 9390}]
---
name: a reading period that is 5 days longer than June is prorated upwards
pack: eneos
market:
  fuel_units: {eneos: {tokyo: {2025-07: 0}}}
  surcharge: {2025: 0}
  reading_dates: {tokyo: {10: [2025-06-10, 2025-07-15]}}
events:
  - {date: 2025-06-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2025-07-15, type: usage, from: 2025-06-10, to: 2025-07-14, kwh: 260}
# 935.25×35/30 + 140×29.80 + 120×34.85 = 9,445.125
expect:
  bills: [{from: 2025-06-10, yen: 9445}]
