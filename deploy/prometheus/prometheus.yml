# For docker-compose.yml, which writes the token's file.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: highwater
    authorization:
      credentials_file: /tmp/read-token
    static_configs:
      - targets: ["controller:8080", "gateway:8080"]
