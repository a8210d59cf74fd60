# A street of homes on one transformer, where cars stay overnight. Every figure is made up.
id: residential
timezone: Europe/Berlin
limitKw: 100
groups: [demo]
tariff:
  currency: EUR
  energy:
    - {name: evening, rate: 0.36, hours: 17:00-22:00}
    - {name: other, rate: 0.22}
  demand: 9
meter: {includesChargers: false, volts: 230, phases: 3}
transformer: {ratingKva: 100}
circuits:
  - {id: feeder, amps: 160, carriesBuilding: true}
chargerDefaults: {volts: 230, phases: 3, minAmps: 6, maxAmps: 16, circuit: feeder}
chargers:
  - {id: house-01, lines: [L1, L2, L3]}
  - {id: house-02, lines: [L2, L3, L1]}
  - {id: house-03, lines: [L3, L1, L2]}
  - {id: house-04, lines: [L1, L2, L3]}
  - {id: house-05, lines: [L2, L3, L1]}
  - {id: house-06, lines: [L3, L1, L2]}
  - {id: house-07, lines: [L1, L2, L3]}
  - {id: house-08, lines: [L2, L3, L1]}
  - {id: house-09, lines: [L3, L1, L2]}
  - {id: house-10, lines: [L1, L2, L3]}
  - {id: house-11, lines: [L2, L3, L1]}
  - {id: house-12, lines: [L3, L1, L2]}
  - {id: house-13, lines: [L1, L2, L3]}
  - {id: house-14, lines: [L2, L3, L1]}
  - {id: house-15, lines: [L3, L1, L2]}
policy: {energyValue: 4.00}
