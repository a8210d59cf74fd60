# From other projects' bug reports; none has been tried here on the hardware. docs/chargers.md explains the keys.

# https://github.com/evcc-io/evcc/pull/25042
wallbox:
  vendor: Wall Box Chargers
  kind: relative

# https://github.com/lbbrhzn/ocpp/pull/235
grizzl-e:
  exportIsImport: true
