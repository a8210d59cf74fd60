# Table II of Tucker, Cezar and Alizadeh (2022), with the weights (10, 1).
id: workplace
timezone: America/Los_Angeles
limitKw: 250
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
  mpc: {firstHourShare: 0, weights: {ownerUtility: 10, profit: 1, demandCharge: 1}}
