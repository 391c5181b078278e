# Every figure here is invented.
fuel:  # 2024-06 is June to August
  2024-06: {crude: 85000, lng: 93000, coal: 23500}
  2024-07: {crude: 82000, lng: 94000, coal: 23000}
jepx_average:
  2024-11: 13
  2024-12: 13.5
