# A whole installation on one machine, with simulated chargers. See docs/deployment.md.
# Its ports are published on loopback only, and its default secrets are public: set your own in .env.

x-highwater: &highwater
  image: highwater:0.2.0-SNAPSHOT
  restart: unless-stopped
  read_only: true
  tmpfs: ["/tmp:exec"] # native libraries are unpacked here
  cap_drop: [ALL]
  stop_grace_period: 60s

x-environment: &environment
  HIGHWATER_BOOTSTRAP_SERVERS: kafka:19092
  HIGHWATER_SCHEMA_REGISTRY: http://schema-registry:8081
  HIGHWATER_PARTITIONS: "4"
  HIGHWATER_HTTP_READ_TOKEN: ${HIGHWATER_HTTP_READ_TOKEN:-trial-only-read-token}
  HIGHWATER_DRIVER_KEY: ${HIGHWATER_DRIVER_KEY:-trial-only-key-for-driver-pseudonyms}

services:
  kafka:
    image: apache/kafka:4.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LISTENERS: INSIDE://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    healthcheck:
      test: ["CMD", "/opt/kafka/bin/kafka-cluster.sh", "cluster-id", "--bootstrap-server", "kafka:19092"]
      interval: 15s
      timeout: 15s
      retries: 10

  schema-registry:
    image: confluentinc/cp-schema-registry:8.0.0
    restart: unless-stopped
    ports: ["127.0.0.1:8081:8081"]
    environment:
      SCHEMA_REGISTRY_HOST_NAME: schema-registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:19092
    depends_on:
      kafka: {condition: service_healthy}
    healthcheck:
      test: ["CMD", "bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8081"]
      interval: 5s
      retries: 30

  controller:
    <<: *highwater
    build: .
    command: ["run", "--roles", "controller,api,ingest", "--sites", "/sites"]
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["controller:/data", "./examples/quickstart:/sites:ro"]
    environment:
      <<: *environment
      HIGHWATER_HTTP_TOKEN: ${HIGHWATER_HTTP_TOKEN:-trial-only-write-token}
    depends_on:
      schema-registry: {condition: service_healthy}

  gateway:
    <<: *highwater
    pull_policy: never # the controller's build makes the image
    # The simulated chargers have no passwords. Real ones should.
    command: ["run", "--roles", "gateway", "--ocpp-allow-anonymous"]
    ports: ["127.0.0.1:9000:9000"]
    environment: *environment
    depends_on:
      controller: {condition: service_healthy}

  chargers:
    <<: *highwater
    pull_policy: never
    command: ["simulate", "/sites", "--gateway", "ws://gateway:9000/ocpp"]
    volumes: ["./examples/quickstart:/sites:ro"]
    healthcheck: {disable: true}
    depends_on:
      gateway: {condition: service_healthy}

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    # Prometheus takes a token from a file, not from the environment.
    entrypoint: ["sh", "-c"]
    command:
      - >-
        printf %s "$$READ_TOKEN" >/tmp/read-token &&
        exec prometheus --config.file=/etc/prometheus/prometheus.yml --storage.tsdb.path=/prometheus
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["prometheus:/prometheus", "./deploy/prometheus:/etc/prometheus:ro"]
    environment:
      READ_TOKEN: ${HIGHWATER_HTTP_READ_TOKEN:-trial-only-read-token}

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./deploy/grafana/datasources.yml:/etc/grafana/provisioning/datasources/highwater.yml:ro
      - ./deploy/grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/highwater.yml:ro
      - ./deploy/grafana/highwater.json:/etc/grafana/dashboards/highwater.json:ro
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/highwater.json
    depends_on: [prometheus]

volumes:
  kafka:
  controller:
  prometheus:
