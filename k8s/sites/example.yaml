# Put your own site files, and the tariffs that they name, beside this one and list them in kustomization.yaml.
id: example
timezone: UTC
limitKw: 22
tariff: {energy: 0.15, demand: 12}
chargerDefaults: {volts: 230, phases: 3, minAmps: 6, maxAmps: 16}
