# With from-urdb.yaml, every key of the site file, none at its default.
id: written-out
timezone: Europe/Berlin
limitKw: 180
billingDay: 12
holidays: ["2026-05-01"]
groups: [campus]
openAdrTargets: [feeder-7]
tariff:
  name: Commercial
  currency: EUR
  energy:
    - {name: peak, rate: 0.31, sellRate: 0.08, hours: "16:00-21:30", days: weekdays, months: jun-sep}
    - tiers: [{upTo: 5000, rate: 0.21}, {rate: 0.18}]
  demand:
    - {name: evening, rate: 9, hours: "17-20", days: weekends, months: [1, 2, 12]}
    - tiers: [{upTo: 50, rate: 14}, {rate: 11}]
  demandWindowMinutes: 30
  ratchet: {share: 0.8, periods: 11, months: [7, 8]}
  slopePerKw: 0.0002
  publishedPrices: add
peakSoFar:
  - {month: "2026-02", kw: 141}
  - {day: "2026-02-20", kw: 97, charge: evening}
circuits:
  - id: main
    amps: 250
    otherLoadAmps: 12
    carriesBuilding: true
    circuits:
      - {id: garage, amps: 63}
chargerDefaults:
  volts: 230
  phases: 3
  minAmps: 7
  maxAmps: 32
  connectors: 2
  circuit: main
  lines: [L2, L3, L1]
  priority: 1.5
  efficiency: 0.92
  unlimitedWhenOffline: true
  model: Wall
  passwordHash: pbkdf2-sha256:1000:00ff:11ee
chargers:
  - bay-1
  - id: bay-2
    volts: 240
    phases: 1
    minAmps: 8
    maxAmps: 16
    connectors: 3
    circuit: garage
    lines: [L3]
    priority: 2
    efficiency: 0.88
    unlimitedWhenOffline: false
    model: Post
    passwordHash: pbkdf2-sha256:1000:22dd:33cc
meter:
  includesChargers: true
  staleAfterSeconds: 90
  assumedLoadKw: 75
  volts: 235
  phases: 2
  mqtt: {topic: meters/main, field: total.power, unit: W}
transformer:
  ratingKva: 200
  powerFactor: 0.95
  topOilRiseCelsius: 50
  hotSpotRiseCelsius: 28
  topOilMinutes: 170
  windingMinutes: 6
  lossRatio: 4.5
  oilExponent: 0.9
  windingExponent: 0.85
  ambientCelsius: 22
  alertCelsius: 105
  hotSpotLimitCelsius: 115
policy:
  algorithm: scenario-mpc
  energyValue: 3
  revenuePerKwh: 0.4
  minimumKwh: 4
  minimumWithinMinutes: 90
  drLevels: [0.8, 0.6, 0.3]
  drRecoveryMinutes: 45
  pacing: {leaseMinutes: 15, minimumOnMinutes: 12, minimumOffMinutes: 7, maxPauses: 3, deadBandAmps: 1.5}
  mpc:
    preset: U2
    scenarios: 6
    minimumKwh: 2.5
    firstHourShare: 0.25
    weights: {ownerUtility: 2, quickCharge: 3, profit: 4, demandCharge: 5, flattening: 6, equalSharing: 7, energyDemand: 8}
