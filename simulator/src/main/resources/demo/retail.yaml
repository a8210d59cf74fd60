# A shopping centre, where cars stay an hour or three. Every figure is made up.
id: retail
timezone: America/Los_Angeles
limitKw: 320
groups: [demo]
tariff:
  currency: USD
  energy:
    - {name: peak, rate: 0.26, hours: 16:00-21:00}
    - {name: off-peak, rate: 0.14}
  demand: 21
meter: {includesChargers: true}
circuits:
  - {id: car-park, amps: 320}
chargerDefaults: {volts: 208, phases: 1, minAmps: 6, maxAmps: 48, circuit: car-park}
chargers:
  - {id: bay-1, lines: [L1, L2], connectors: 2}
  - {id: bay-2, lines: [L2, L3], connectors: 2}
  - {id: bay-3, lines: [L3, L1], connectors: 2}
  - {id: bay-4, lines: [L1, L2], connectors: 2}
  - {id: bay-5, lines: [L2, L3], connectors: 2}
  - {id: bay-6, lines: [L3, L1], connectors: 2}
policy: {energyValue: 4.00}
