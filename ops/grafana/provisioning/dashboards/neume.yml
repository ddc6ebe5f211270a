apiVersion: 1
providers:
  - name: Neume
    type: file
    options: {path: /etc/grafana/dashboards}
