name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  verify:
    name: verify (${{ matrix.cluster }})
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - {cluster: embedded, flags: ""}
          - {cluster: containers, flags: -Pcontainers}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 17, cache: maven}
      - run: .ci/run ${{ matrix.flags }}

  deployment:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: kubectl kustomize k8s
      - run: docker compose up --build --detach --wait --wait-timeout 600 gateway prometheus grafana
      - run: docker compose exec -T prometheus promtool check config /etc/prometheus/prometheus.yml
      - run: docker compose run --rm -T chargers simulate /sites --gateway ws://gateway:9000/ocpp --duration 1m
      - if: failure()
        run: docker compose logs
