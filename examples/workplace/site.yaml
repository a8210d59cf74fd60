# A made-up office with rooftop solar and twelve charging ports. docs/site-file.md explains every key.
id: workplace
timezone: America/Denver
limitKw: 140                    # the most that building + charging - solar may draw at the meter

# A URDB record can stand here instead: 'tariff: rate.json', relative to this file.
tariff:
  name: Example time-of-use
  currency: USD
  energy:                       # per kWh; the first period that covers a moment prices it
    - {name: peak, rate: 0.21, hours: 15:30-20:00, days: weekdays, months: jun-sep}
    - {name: day, rate: 0.12, hours: 07:00-22:00, days: weekdays}
    - {name: off-peak, rate: 0.07}
  demand:                       # per kW of the highest 15-minute mean in a billing period
    - {rate: 16}                # over all hours
    - {name: peak, rate: 9, hours: 15:30-20:00, days: weekdays, months: jun-sep}
billingDay: 1
holidays: [2026-07-03, 2026-09-07]            # billed as weekend days
peakSoFar: {month: 2026-05, kw: 96}           # set before Highwater was watching; counts in that period alone

# Amps are what each line may carry continuously: 80% of the breaker's rating under the US code.
circuits:
  - id: main
    amps: 400
    carriesBuilding: true       # the metered building load flows through it too
    circuits:
      - {id: garage, amps: 128}
      - {id: yard, amps: 80, otherLoadAmps: 8}   # the yard's lights are on this panel

chargerDefaults:                # for every charger, unless it says otherwise
  volts: 208                    # kW = volts x amps x phases / 1000
  phases: 1                     # line to line is one phase on two lines
  minAmps: 6
  maxAmps: 32
  circuit: garage

chargers:                       # an id is the last part of the charger's OCPP address
  - {id: garage-1, lines: [L1, L2]}
  - {id: garage-2, lines: [L2, L3]}
  - {id: garage-3, lines: [L3, L1]}
  - {id: garage-4, lines: [L1, L2]}
  - {id: garage-5, lines: [L2, L3]}
  - {id: garage-6, lines: [L3, L1]}
  - {id: garage-7, lines: [L1, L2]}
  - {id: garage-8, lines: [L2, L3]}
  - {id: yard-1, circuit: yard, lines: [L3, L1], connectors: 2}
  - {id: yard-2, circuit: yard, lines: [L1, L2]}
  - id: van
    circuit: yard
    lines: [L2, L3]
    maxAmps: 48
    priority: 3                 # its energy is worth three times as much
    # passwordHash: ...         # from 'highwater charger password'
    # model: ...                # picks the gateway's quirks, if the charger's own name does not

meter:
  includesChargers: false       # it measures the building alone
  volts: 120                    # line to neutral; with phases, turns the building's kW into amps on 'main'
  phases: 3
  # mqtt: {topic: building/meter, field: power.total, unit: W}
  # modbus: {host: 192.168.1.50} # or a SunSpec meter; see docs/meters.md

transformer:
  ratingKva: 150                # its temperature and aging are tracked
  # hotSpotLimitCelsius: 110    # holds charging back to stay under this

groups: [front-range]           # DR signals and prices can address a group
# openAdrTargets: [feeder-12]

policy:
  algorithm: expected-value
  energyValue: 2.00             # what one delivered kWh is worth; higher puts drivers further ahead of the bill
  minimumKwh: 3                 # every driver gets this much ...
  minimumWithinMinutes: 120     # ... this soon, whatever the bill
  drLevels: [0.8, 0.65, 0.5]    # the share of limitKw allowed at DR levels 1, 2 and 3
