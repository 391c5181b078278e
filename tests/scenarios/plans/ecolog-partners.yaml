name: hiho_standard has the price and fee of standard, takes no support pack, and outlasts hikari
pack: ecolog
settings: {fuel_coefficient: 0, procurement_coefficient: 1, refund_below: 0, charge_above: 100, capacity_per_kw: 0}
market: {fuel_units: {ecolog: {tohoku: {2024-11: 0}}}, jepx_average: {2024-11: 10}}
events:
  - {date: 2024-10-10, type: adopt, plan: hiho_standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 100}
  - {date: 2024-11-11, type: add_option, option: support_pack}
  - {date: 2024-11-12, type: linked_service_ended, service: hikari}
  - {date: 2024-11-13, type: cancel, end: 2024-11-13}
until: 2024-11-14
expect:
  bills: [{yen: 3147}]  # 940.50 + 100×18.58, + 349
  refused: [{type: add_option, code: not_eligible}]
  dates: {last_supply_day: 2024-11-13}
  charges: {cancellation_fee: 3850}
---
name: epark_standard has the price and fee of standard, takes no support pack, and outlasts hikari
pack: ecolog
settings: {fuel_coefficient: 0, procurement_coefficient: 1, refund_below: 0, charge_above: 100, capacity_per_kw: 0}
market: {fuel_units: {ecolog: {tohoku: {2024-11: 0}}}, jepx_average: {2024-11: 10}}
events:
  - {date: 2024-10-10, type: adopt, plan: epark_standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 100}
  - {date: 2024-11-11, type: add_option, option: support_pack}
  - {date: 2024-11-12, type: linked_service_ended, service: hikari}
  - {date: 2024-11-13, type: cancel, end: 2024-11-13}
until: 2024-11-14
expect:
  bills: [{yen: 3147}]  # 940.50 + 100×18.58, + 349
  refused: [{type: add_option, code: not_eligible}]
  dates: {last_supply_day: 2024-11-13}
  charges: {cancellation_fee: 3850}
---
name: epark_double has the price and fee of double, takes no support pack, and outlasts hikari
pack: ecolog
settings: {fuel_coefficient: 0, procurement_coefficient: 1, refund_below: 0, charge_above: 100, capacity_per_kw: 0}
market: {fuel_units: {ecolog: {tohoku: {2024-11: 0}}}, jepx_average: {2024-11: 10}}
events:
  - {date: 2024-10-10, type: adopt, plan: epark_double, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 100}
  - {date: 2024-11-11, type: add_option, option: support_pack}
  - {date: 2024-11-12, type: linked_service_ended, service: hikari}
  - {date: 2024-11-13, type: linked_service_ended, service: gas}
until: 2024-11-14
expect:
  bills: [{yen: 3098}]  # 891 + 100×18.58, + 349
  refused: [{type: add_option, code: not_eligible}]
  dates: {last_supply_day: 2024-11-13}
  charges: {cancellation_fee: 5000}
---
name: epark_business has the price and fee of business, takes no support pack, and outlasts hikari
pack: ecolog
settings: {fuel_coefficient: 0, procurement_coefficient: 1, refund_below: 0, charge_above: 100, capacity_per_kw: 0}
market: {fuel_units: {ecolog: {tohoku: {2024-11: 0}}}, jepx_average: {2024-11: 10}}
events:
  - {date: 2024-10-10, type: adopt, plan: epark_business, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 100}
  - {date: 2024-11-11, type: add_option, option: support_pack}
  - {date: 2024-11-12, type: linked_service_ended, service: hikari}
  - {date: 2024-11-13, type: cancel, end: 2024-11-13}
until: 2024-11-14
expect:
  bills: [{yen: 3197}]  # 990 + 100×18.58, + 349
  refused: [{type: add_option, code: not_eligible}]
  dates: {last_supply_day: 2024-11-13}
  charges: {cancellation_fee: 10000}
---
name: hiho_power has the price and fee of power, takes no support pack, and outlasts hikari
pack: ecolog
settings: {fuel_coefficient: 0, procurement_coefficient: 1, refund_below: 0, charge_above: 100, capacity_per_kw: 0}
market: {fuel_units: {ecolog: {tohoku: {2024-11: 0}}}, jepx_average: {2024-11: 10}}
events:
  - {date: 2024-10-10, type: adopt, plan: hiho_power, kw: 2, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 100}
  - {date: 2024-11-11, type: add_option, option: support_pack}
  - {date: 2024-11-12, type: linked_service_ended, service: hikari}
  - {date: 2024-11-13, type: cancel, end: 2024-11-13}
until: 2024-11-14
expect:
  bills: [{yen: 4253}]  # 2×1227.05 + 100×14.50, + 349
  refused: [{type: add_option, code: not_eligible}]
  dates: {last_supply_day: 2024-11-13}
  charges: {cancellation_fee: 9800}
---
name: epark_power has the price and fee of power, takes no support pack, and outlasts hikari
pack: ecolog
settings: {fuel_coefficient: 0, procurement_coefficient: 1, refund_below: 0, charge_above: 100, capacity_per_kw: 0}
market: {fuel_units: {ecolog: {tohoku: {2024-11: 0}}}, jepx_average: {2024-11: 10}}
events:
  - {date: 2024-10-10, type: adopt, plan: epark_power, kw: 2, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 100}
  - {date: 2024-11-11, type: add_option, option: support_pack}
  - {date: 2024-11-12, type: linked_service_ended, service: hikari}
  - {date: 2024-11-13, type: cancel, end: 2024-11-13}
until: 2024-11-14
expect:
  bills: [{yen: 4253}]  # 2×1227.05 + 100×14.50, + 349
  refused: [{type: add_option, code: not_eligible}]
  dates: {last_supply_day: 2024-11-13}
  charges: {cancellation_fee: 9800}
