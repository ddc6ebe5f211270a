global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

# A Compose service's name resolves to all of its containers, however many there are.
scrape_configs:
  - job_name: neume-workers
    dns_sd_configs:
      - {names: [ingest, feature, inference, score], type: A, port: 8080, refresh_interval: 15s}

  - job_name: neume-api
    authorization:
      credentials_file: /prometheus/neume-token
    dns_sd_configs:
      - {names: [api], type: A, port: 8080, refresh_interval: 15s}
