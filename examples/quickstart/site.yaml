# Two 32 A chargers that share one 32 A supply. They connect to ws://127.0.0.1:9000/ocpp/CP1 and .../CP2.
id: quickstart
timezone: UTC
limitKw: 7.36 # 32 A at 230 V
chargerDefaults: {volts: 230, phases: 1, minAmps: 6, maxAmps: 32}
circuits:
  - {id: supply, amps: 32}
chargers:
  - {id: CP1, circuit: supply}
  - {id: CP2, circuit: supply}
