# Bills at the contract's own prices (17, 18, 29; 別表 1, 2). Kansai's fuel unit is 3.86 here. At a spot price of 10, 10
# × 1.1 ÷ 0.92 + 8 is under 20 + 3.86, so there is no procurement adjustment.

name: procurement takes the month before the bill's, and rounds half up
pack: energy_power
settings: {loss_rate: 0.08, wheeling_unit: 8, average_energy_unit: 20}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}, jepx_average: {2024-11: 15, 2024-12: 99}}
events:
  - {date: 2024-11-10, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 300}
# 15 × 1.1 ÷ 0.92 + 8 - 20 - 3.86 = 2.0748
expect:
  bills:
    # floor(900 + 300×25 + 300×3.86 + 300×2.07) + floor(300×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 11226}
---
name: a last period prorates the fixed charge but not the tiers
pack: energy_power
settings: {loss_rate: 0.08, wheeling_unit: 8, average_energy_unit: 20}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}, jepx_average: {2024-11: 10}}
events:
  - {date: 2024-11-10, type: adopt, plan: custom, area: kansai, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, tiers: [{up_to: 120, per_kwh: 20}, {per_kwh: 30}]}}
  - {date: 2024-11-10, type: switch_out, new_start: 2024-11-20}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-11-19, kwh: 130}
expect:
  bills:
    # floor(900×10/30 + 120×20 + 10×30 + 130×3.86) + floor(130×3.49)
    - {from: 2024-11-10, to: 2024-11-19, yen: 3954}
---
name: a fixed charge that includes kWh is not prorated, and those kWh still bear fuel
pack: energy_power
settings: {loss_rate: 0.08, wheeling_unit: 8, average_energy_unit: 20}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}, jepx_average: {2024-11: 10}}
events:
  - {date: 2024-11-30, type: adopt, plan: custom, area: kansai, reading_day: 10, supply_start: 2024-11-30, prices: {fixed: 400, per_kwh: 25, included_kwh: 15}}
  - {date: 2024-12-10, type: usage, from: 2024-11-30, to: 2024-12-09, kwh: 50}
expect:
  bills:
    # floor(400 + 35×25 + 50×3.86) + floor(50×3.49)
    - {from: 2024-11-30, to: 2024-12-09, yen: 1642}
---
name: the fixed charge runs on through a suspension
pack: energy_power
settings: {loss_rate: 0.08, wheeling_unit: 8, average_energy_unit: 20}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}, jepx_average: {2024-11: 10}}
events:
  - {date: 2024-11-10, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-10, type: suspend, cause: emergency}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 0}
expect: {state: suspended, bills: [{yen: 900}]}
---
name: new prices start on the reading day after they are agreed
pack: energy_power
settings: {loss_rate: 0.08, wheeling_unit: 8, average_energy_unit: 20}
market:
  fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}
  jepx_average: {2024-11: 10, 2024-12: 10}
events:
  - {date: 2024-11-10, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_plan, plan: custom, prices: {fixed: 500, per_kwh: 27}}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 100}
expect:
  bills:
    # floor(900 + 100×25 + 100×3.86) + floor(100×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 4135}
    # floor(500 + 100×27 + 100×3.86) + floor(100×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 3935}
---
name: a certified business has its surcharge reduced, each part rounded down
pack: energy_power
settings: {loss_rate: 0.08, wheeling_unit: 8, average_energy_unit: 20}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}, jepx_average: {2024-11: 10}}
events:
  - {date: 2024-11-10, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10, corporate: true, surcharge_reduction: 0.8}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 101}
# The surcharge is 352, less floor(352 × 0.8) = 281.
expect:
  bills:
    # floor(900 + 101×25 + 101×3.86) + floor(352 - 281)
    - {from: 2024-11-10, to: 2024-12-09, yen: 3885}
---
name: the bill waits for the procurement settings
pack: energy_power
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}, jepx_average: {2024-11: 10}}
events:
  - {date: 2024-11-10, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
expect: {balance: 0, tasks: [{date: 2024-12-10, code: missing_figure}]}
---
name: the area's figures of the month before the bill month win over the settings
pack: energy_power
settings: {loss_rate: 0.5, wheeling_unit: 50}
market:
  fuel_units: {energy_power: {tokyo: {2024-12: 4.48}}}
  jepx_average: {2024-11: 16}
  area_figures:
    energy_power:
      tokyo:
        2024-11: {loss_rate: 0.07, wheeling_unit: 7.45, average_energy_unit: 18}
        2024-12: {loss_rate: 0.2}
      chubu: {2024-11: {loss_rate: 0.3}}
events:
  - {date: 2024-11-10, type: adopt, plan: custom, area: tokyo, prices: {fixed: 858, per_kwh: 21.5}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
# 16 × 1.1 ÷ 0.93 + 7.45 − 18 − 4.48 = 3.89…, so 858 + 400×(21.5 + 4.48 + 3.89), + 1,396
expect:
  bills: [{yen: 14202}]
