# SAMPLES: every figure here is invented, for the demo and for sample books. The lists run January to December.
settings:
  energy_power: {loss_rate: 0.07, wheeling_unit: 7.5, average_energy_unit: 19, dunning_fee: 220}
  ecolog:
    fuel_coefficient: 0.5
    procurement_coefficient: 1.2
    refund_below: 8
    charge_above: 15
    capacity_per_kw: 130
    capacity_per_month: 120
fuel:
  - {crude: 78000, lng: 98000, coal: 25000}
  - {crude: 79000, lng: 97000, coal: 24500}
  - {crude: 81000, lng: 95000, coal: 24000}
  - {crude: 84000, lng: 93000, coal: 24000}
  - {crude: 86000, lng: 92000, coal: 23500}
  - {crude: 85000, lng: 93000, coal: 23500}
  - {crude: 82000, lng: 94000, coal: 23000}
  - {crude: 78000, lng: 93000, coal: 22500}
  - {crude: 75000, lng: 92000, coal: 22500}
  - {crude: 74000, lng: 94000, coal: 23000}
  - {crude: 75000, lng: 96000, coal: 23500}
  - {crude: 76000, lng: 97000, coal: 24000}
jepx_average: [13.5, 14, 11.5, 10, 9.5, 11, 14.5, 15, 14, 13, 13, 13.5]
