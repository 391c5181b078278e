# A bill in every area. Procurement is the spot price × 1.1 ÷ 0.93 + 7.45 - 18 - the fuel unit.

name: tokyo has its own fuel formula, and follows its area price
pack: energy_power
settings: {loss_rate: 0.07, wheeling_unit: 7.45, average_energy_unit: 18}
market:
  fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}
  jepx_average: {2024-11: {tokyo: 16, chubu: 15, system: 14}}
events:
  - {date: 2024-11-10, type: adopt, plan: custom, area: tokyo, prices: {fixed: 858, per_kwh: 21.5}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
# Fuel averages 63,500 yen: 19.3 × 0.232.
expect:
  bills:
    # floor(858 + 400×21.5 + 400×4.48 + 400×3.89) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 14202}
---
name: chubu has its own fuel formula, and follows its area price
pack: energy_power
settings: {loss_rate: 0.07, wheeling_unit: 7.45, average_energy_unit: 18}
market:
  fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}
  jepx_average: {2024-11: {tokyo: 16, chubu: 15, system: 14}}
events:
  - {date: 2024-11-10, type: adopt, plan: custom, area: chubu, prices: {fixed: 858, per_kwh: 21.5}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
# Fuel averages 57,000 yen: 11.1 × 0.233.
expect:
  bills:
    # floor(858 + 400×21.5 + 400×2.59 + 400×4.60) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 13730}
---
name: hokuriku has its own fuel formula, and follows the system price
pack: energy_power
settings: {loss_rate: 0.07, wheeling_unit: 7.45, average_energy_unit: 18}
market:
  fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}
  jepx_average: {2024-11: {tokyo: 16, chubu: 15, system: 14}}
events:
  - {date: 2024-11-10, type: adopt, plan: custom, area: hokuriku, prices: {fixed: 858, per_kwh: 21.5}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
# Fuel averages 45,400 yen: 23.5 × 0.161.
expect:
  bills:
    # floor(858 + 400×21.5 + 400×3.78 + 400×2.23) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 13258}
---
name: kansai has its own fuel formula, and follows the system price
pack: energy_power
settings: {loss_rate: 0.07, wheeling_unit: 7.45, average_energy_unit: 18}
market:
  fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}
  jepx_average: {2024-11: {tokyo: 16, chubu: 15, system: 14}}
events:
  - {date: 2024-11-10, type: adopt, plan: custom, area: kansai, prices: {fixed: 858, per_kwh: 21.5}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
# Fuel averages 50,500 yen: 23.4 × 0.165.
expect:
  bills:
    # floor(858 + 400×21.5 + 400×3.86 + 400×2.15) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 13258}
---
name: chugoku has its own fuel formula, and follows the system price
pack: energy_power
settings: {loss_rate: 0.07, wheeling_unit: 7.45, average_energy_unit: 18}
market:
  fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}
  jepx_average: {2024-11: {tokyo: 16, chubu: 15, system: 14}}
events:
  - {date: 2024-11-10, type: adopt, plan: custom, area: chugoku, prices: {fixed: 858, per_kwh: 21.5}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
# Fuel averages 47,700 yen: 21.7 × 0.245.
expect:
  bills:
    # floor(858 + 400×21.5 + 400×5.32 + 400×0.69) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 13258}
---
name: shikoku has its own fuel formula, and follows the system price
pack: energy_power
settings: {loss_rate: 0.07, wheeling_unit: 7.45, average_energy_unit: 18}
market:
  fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}
  jepx_average: {2024-11: {tokyo: 16, chubu: 15, system: 14}}
events:
  - {date: 2024-11-10, type: adopt, plan: custom, area: shikoku, prices: {fixed: 858, per_kwh: 21.5}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
# Fuel averages 46,900 yen: 20.9 × 0.196.
expect:
  bills:
    # floor(858 + 400×21.5 + 400×4.10 + 400×1.91) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 13258}
---
name: kyushu has its own fuel formula, and follows the system price
pack: energy_power
settings: {loss_rate: 0.07, wheeling_unit: 7.45, average_energy_unit: 18}
market:
  fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}
  jepx_average: {2024-11: {tokyo: 16, chubu: 15, system: 14}}
events:
  - {date: 2024-11-10, type: adopt, plan: custom, area: kyushu, prices: {fixed: 858, per_kwh: 21.5}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
# Fuel averages 42,800 yen: 15.4 × 0.136.
expect:
  bills:
    # floor(858 + 400×21.5 + 400×2.09 + 400×3.92) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 13258}
