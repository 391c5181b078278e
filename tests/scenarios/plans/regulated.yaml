# 350 kWh reach every tier. The period that crosses 1 November has 22 days at the old prices and 9 at the new,
# and the surcharge of 2026 is 1,463.

name: hokkaido before October 2025
pack: regulated
market:
  fuel_units: {regulated: {hokkaido: {2025-06: 0}}}
  island_units: {regulated: {hokkaido: {2025-06: 0}}}
events:
  - {date: 2025-05-10, type: adopt, plan: hokkaido, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2025-06-10, type: usage, from: 2025-05-10, to: 2025-06-09, kwh: 350}
# 3×402.60 + 120×35.35 + 160×41.64 + 70×45.36 = 15287.40, + 1,393
expect: {bills: [{yen: 16680}]}
---
name: hokkaido across 1 November 2026, and after it
pack: regulated
market:
  fuel_units: {regulated: {hokkaido: {2026-11: 0, 2026-12: 0}}}
  island_units: {regulated: {hokkaido: {2026-11: 0, 2026-12: 0}}}
events:
  - {date: 2026-10-10, type: adopt, plan: hokkaido, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2026-11-10, type: usage, from: 2026-10-10, to: 2026-11-09, kwh: 350}
  - {date: 2026-12-10, type: usage, from: 2026-11-10, to: 2026-12-09, kwh: 350}
# Before: 3×418.00 + 120×35.69 + 160×41.98 + 70×45.70 = 15452.60
# After: 3×572.10 + 120×35.77 + 160×42.06 + 70×45.78 = 15942.90
expect: {bills: [{yen: 17057}, {yen: 17405}]}
---
name: tohoku across 1 November 2026, and after it
pack: regulated
market:
  fuel_units: {regulated: {tohoku: {2026-11: 0, 2026-12: 0}}}
  island_units: {regulated: {tohoku: {2026-11: 0, 2026-12: 0}}}
events:
  - {date: 2026-10-10, type: adopt, plan: tohoku, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2026-11-10, type: usage, from: 2026-10-10, to: 2026-11-09, kwh: 350}
  - {date: 2026-12-10, type: usage, from: 2026-11-10, to: 2026-12-09, kwh: 350}
# Before: 3×369.60 + 120×29.62 + 180×36.37 + 50×40.32 = 13225.80
# After: 3×410.71 + 120×31.01 + 180×37.76 + 50×41.71 = 13835.63
expect: {bills: [{yen: 14865}, {yen: 15298}]}
---
name: tokyo across 1 November 2026, and after it
pack: regulated
market:
  fuel_units: {regulated: {tokyo: {2026-11: 0, 2026-12: 0}}}
events:
  - {date: 2026-10-10, type: adopt, plan: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2026-11-10, type: usage, from: 2026-10-10, to: 2026-11-09, kwh: 350}
  - {date: 2026-12-10, type: usage, from: 2026-11-10, to: 2026-12-09, kwh: 350}
# Before: 3×311.75 + 120×29.80 + 180×36.40 + 50×40.49 = 13087.75
# After: 3×392.06 + 120×29.85 + 180×36.45 + 50×40.54 = 13346.18
expect: {bills: [{yen: 14625}, {yen: 14809}]}
---
name: chubu across 1 November 2026, and after it
pack: regulated
market:
  fuel_units: {regulated: {chubu: {2026-11: 0, 2026-12: 0}}}
events:
  - {date: 2026-10-10, type: adopt, plan: chubu, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2026-11-10, type: usage, from: 2026-10-10, to: 2026-11-09, kwh: 350}
  - {date: 2026-12-10, type: usage, from: 2026-11-10, to: 2026-12-09, kwh: 350}
# Before: 3×321.14 + 120×21.20 + 180×25.67 + 50×28.62 = 9559.02
# After: 3×447.92 + 120×21.25 + 180×25.73 + 50×28.68 = 9959.16
expect: {bills: [{yen: 11138}, {yen: 11422}]}
---
name: hokuriku across 1 November 2026, and after it
pack: regulated
market:
  fuel_units: {regulated: {hokuriku: {2026-11: 0, 2026-12: 0}}}
events:
  - {date: 2026-10-10, type: adopt, plan: hokuriku, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2026-11-10, type: usage, from: 2026-10-10, to: 2026-11-09, kwh: 350}
  - {date: 2026-12-10, type: usage, from: 2026-11-10, to: 2026-12-09, kwh: 350}
# Before: 3×302.50 + 120×30.86 + 180×34.75 + 50×36.46 = 12688.70
# After: the same
expect: {bills: [{yen: 14151}, {yen: 14151}]}
---
name: kansai across 1 November 2026, and after it
pack: regulated
market:
  fuel_units: {regulated: {kansai: {2026-11: {per_kwh: 0, block: 0}, 2026-12: {per_kwh: 0, block: 0}}}}
events:
  - {date: 2026-10-10, type: adopt, plan: kansai, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2026-11-10, type: usage, from: 2026-10-10, to: 2026-11-09, kwh: 350}
  - {date: 2026-12-10, type: usage, from: 2026-11-10, to: 2026-12-09, kwh: 350}
# Before: 522.58 + 105×20.21 + 180×25.61 + 50×28.59 = 8683.93
# After: 763.81 + 105×20.89 + 180×26.29 + 50×29.27 = 9152.96
expect: {bills: [{yen: 10283}, {yen: 10615}]}
---
name: chugoku across 1 November 2026, and after it
pack: regulated
market:
  fuel_units: {regulated: {chugoku: {2026-11: {per_kwh: 0, block: 0}, 2026-12: {per_kwh: 0, block: 0}}}}
  island_units: {regulated: {chugoku: {2026-11: {per_kwh: 0, block: 0}, 2026-12: {per_kwh: 0, block: 0}}}}
events:
  - {date: 2026-10-10, type: adopt, plan: chugoku, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2026-11-10, type: usage, from: 2026-10-10, to: 2026-11-09, kwh: 350}
  - {date: 2026-12-10, type: usage, from: 2026-11-10, to: 2026-12-09, kwh: 350}
# Before: 759.68 + 105×32.75 + 180×39.43 + 50×41.55 = 13373.33
# After: 983.37 + 105×33.32 + 180×40.00 + 50×42.12 = 13787.97
expect: {bills: [{yen: 14956}, {yen: 15250}]}
---
name: shikoku across 1 November 2026, and after it
pack: regulated
market:
  fuel_units: {regulated: {shikoku: {2026-11: {per_kwh: 0, block: 0}, 2026-12: {per_kwh: 0, block: 0}}}}
events:
  - {date: 2026-10-10, type: adopt, plan: shikoku, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2026-11-10, type: usage, from: 2026-10-10, to: 2026-11-09, kwh: 350}
  - {date: 2026-12-10, type: usage, from: 2026-11-10, to: 2026-12-09, kwh: 350}
# Before: 666.89 + 109×30.65 + 180×37.27 + 50×40.78 = 12755.34
# After: 953.13 + 109×31.42 + 180×38.04 + 50×41.55 = 13302.61
expect: {bills: [{yen: 14377}, {yen: 14765}]}
---
name: kyushu across 1 November 2026, and after it
pack: regulated
market:
  fuel_units: {regulated: {kyushu: {2026-11: 0, 2026-12: 0}}}
  island_units: {regulated: {kyushu: {2026-11: 0, 2026-12: 0}}}
events:
  - {date: 2026-10-10, type: adopt, plan: kyushu, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2026-11-10, type: usage, from: 2026-10-10, to: 2026-11-09, kwh: 350}
  - {date: 2026-12-10, type: usage, from: 2026-11-10, to: 2026-12-09, kwh: 350}
# Before: 3×316.24 + 120×18.37 + 180×23.97 + 50×26.97 = 8816.22
# After: 3×441.69 + 120×18.33 + 180×23.93 + 50×26.93 = 9178.57
expect: {bills: [{yen: 10384}, {yen: 10641}]}
---
name: okinawa across 1 November 2026, and after it
pack: regulated
market:
  fuel_units: {regulated: {okinawa: {2026-11: {per_kwh: 0, block: 0}, 2026-12: {per_kwh: 0, block: 0}}}}
  island_units: {regulated: {okinawa: {2026-11: {per_kwh: 0, block: 0}, 2026-12: {per_kwh: 0, block: 0}}}}
events:
  - {date: 2026-10-10, type: adopt, plan: okinawa, reading_day: 10, supply_start: 2024-04-10, supply_point: "1000000000000000000001"}
  - {date: 2026-11-10, type: usage, from: 2026-10-10, to: 2026-11-09, kwh: 350}
  - {date: 2026-12-10, type: usage, from: 2026-11-10, to: 2026-12-09, kwh: 350}
# Before: 643.05 + 110×40.20 + 180×45.74 + 50×47.72 = 15684.25
# After: 767.82 + 110×42.06 + 180×47.60 + 50×49.58 = 16441.42
expect: {bills: [{yen: 17367}, {yen: 17904}]}
