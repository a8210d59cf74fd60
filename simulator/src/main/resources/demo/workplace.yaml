# An office with rooftop solar, where cars stay all day. Every figure is made up.
id: workplace
timezone: America/Los_Angeles
limitKw: 260
groups: [demo]
tariff:
  currency: USD
  energy:
    - {name: peak, rate: 0.24, hours: 16:00-21:00}
    - {name: off-peak, rate: 0.12}
  demand: 18
meter: {includesChargers: false}
circuits:
  - {id: garage-north, amps: 200}
  - {id: garage-south, amps: 200}
chargerDefaults: {volts: 208, phases: 1, minAmps: 6, maxAmps: 32}
chargers:
  - {id: north-1, circuit: garage-north, lines: [L1, L2], connectors: 2}
  - {id: south-1, circuit: garage-south, lines: [L1, L2], connectors: 2}
  - {id: north-2, circuit: garage-north, lines: [L2, L3], connectors: 2}
  - {id: south-2, circuit: garage-south, lines: [L2, L3], connectors: 2}
  - {id: north-3, circuit: garage-north, lines: [L3, L1], connectors: 2}
  - {id: south-3, circuit: garage-south, lines: [L3, L1], connectors: 2}
  - {id: north-4, circuit: garage-north, lines: [L1, L2], connectors: 2}
  - {id: south-4, circuit: garage-south, lines: [L1, L2], connectors: 2}
  - {id: north-5, circuit: garage-north, lines: [L2, L3], connectors: 2}
  - {id: south-5, circuit: garage-south, lines: [L2, L3], connectors: 2}
  - {id: north-6, circuit: garage-north, lines: [L3, L1], connectors: 2}
  - {id: south-6, circuit: garage-south, lines: [L3, L1], connectors: 2}
policy: {energyValue: 4.00}
