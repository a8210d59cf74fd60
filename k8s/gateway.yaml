# Gateways keep their state in Kafka, so a charger may connect to any of them.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: highwater-gateway
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {app.kubernetes.io/name: highwater, app.kubernetes.io/component: gateway}
  template:
    metadata:
      labels: {app.kubernetes.io/name: highwater, app.kubernetes.io/component: gateway}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false # their HIGHWATER_* variables could be taken for options
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: highwater, app.kubernetes.io/component: gateway}
      containers:
        - name: gateway
          image: highwater
          args: [run, --roles, gateway]
          envFrom:
            - configMapRef: {name: highwater}
          env:
            - name: HIGHWATER_HTTP_READ_TOKEN
              valueFrom: {secretKeyRef: {name: highwater, key: http-read-token}}
            - name: HIGHWATER_DRIVER_KEY
              valueFrom: {secretKeyRef: {name: highwater, key: driver-key}}
          ports:
            - {name: http, containerPort: 8080}
            - {name: ocpp, containerPort: 9000}
          startupProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 3
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: tmp, mountPath: /tmp}
            - {name: kafka, mountPath: /etc/highwater/kafka, readOnly: true}
      volumes:
        - {name: tmp, emptyDir: {}}
        - {name: kafka, secret: {secretName: highwater-kafka}}
        - {name: data, emptyDir: {}}
---
# Chargers reach this through an Ingress or load balancer of yours that ends TLS and passes WebSockets.
apiVersion: v1
kind: Service
metadata:
  name: highwater-gateway
spec:
  selector: {app.kubernetes.io/name: highwater, app.kubernetes.io/component: gateway}
  ports:
    - {name: ocpp, port: 9000, targetPort: ocpp}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: highwater-gateway
spec:
  maxUnavailable: 1
  # While Kafka is away no pod is ready, and that must not block a node's drain.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: highwater, app.kubernetes.io/component: gateway}
