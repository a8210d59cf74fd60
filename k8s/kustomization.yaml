# Highwater on a Kafka cluster and Schema Registry of yours. docs/deployment.md says which two Secrets to create first.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: highwater

resources:
  - controller.yaml
  - gateway.yaml
  # - bridges.yaml # for OpenADR, or MQTT or Modbus meters

images:
  - name: highwater
    newName: registry.example.com/highwater
    newTag: 0.2.0-SNAPSHOT

configMapGenerator:
  - name: highwater
    literals:
      - HIGHWATER_BOOTSTRAP_SERVERS=kafka.example.com:9093
      - HIGHWATER_SCHEMA_REGISTRY=https://schema-registry.example.com
      - HIGHWATER_KAFKA_CONFIG=/etc/highwater/kafka/client.properties
      - HIGHWATER_LOG_FORMAT=json
  - name: highwater-sites
    files:
      - sites/example.yaml
    options:
      disableNameSuffixHash: true # so that a changed site reaches the running pods instead of replacing them
