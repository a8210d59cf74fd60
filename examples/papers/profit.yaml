# Test case 2 of Tucker and Alizadeh (2022): a garage that sells energy.
id: profit
timezone: America/Los_Angeles
limitKw: 300
tariff:  # PG&E E-19, summer 2019; the charge on the highest demand is 19.53 a month, taken for 14 days of 30
  currency: USD
  energy:
    - {name: peak, rate: 0.16484, hours: 12:00-18:00, days: weekdays}
    - {name: morning, rate: 0.11883, hours: 08:30-12:00, days: weekdays}
    - {name: evening, rate: 0.11883, hours: 18:00-21:30, days: weekdays}
    - {rate: 0.08837}
  demand: 9.11
chargerDefaults: {volts: 208, phases: 1, minAmps: 6, maxAmps: 32}
policy:
  algorithm: scenario-mpc
  energyValue: 0.30
  revenuePerKwh: 0.30
  mpc: {preset: U2}
