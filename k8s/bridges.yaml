# The OpenADR client and the meter bridges, which belong in exactly one process.
# The Secret highwater-bridges holds their HIGHWATER_OPENADR_*, HIGHWATER_MQTT_* and HIGHWATER_MODBUS_* variables.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: highwater-bridges
spec:
  replicas: 1
  strategy:
    type: Recreate
  selector:
    matchLabels: {app.kubernetes.io/name: highwater, app.kubernetes.io/component: bridges}
  template:
    metadata:
      labels: {app.kubernetes.io/name: highwater, app.kubernetes.io/component: bridges}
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
      containers:
        - name: bridges
          image: highwater
          args: [run, --roles, "openadr,mqtt,modbus"]
          envFrom:
            - configMapRef: {name: highwater}
            - secretRef: {name: highwater-bridges}
          env:
            - name: HIGHWATER_HTTP_READ_TOKEN
              valueFrom: {secretKeyRef: {name: highwater, key: http-read-token}}
          ports:
            - {name: http, containerPort: 8080}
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
            requests: {cpu: 100m, memory: 768Mi}
            limits: {memory: 768Mi}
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
