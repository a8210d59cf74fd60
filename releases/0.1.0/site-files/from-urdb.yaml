id: from-urdb
timezone: America/Denver
limitKw: 90
tariff: {urdb: urdb.json, label: second, netMetering: true}
chargerDefaults: {volts: 208, maxAmps: 30}
