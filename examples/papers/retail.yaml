# The retail case of Zhang et al. (2016).
id: retail
timezone: America/Denver
limitKw: 300
tariff: {currency: CAD, energy: 0.0536, demand: 10.97}  # BC Hydro's large general service, 2016, top tier
chargerDefaults: {volts: 240, phases: 1, minAmps: 6, maxAmps: 30}
policy:
  algorithm: water-filling
