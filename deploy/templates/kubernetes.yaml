{{define "labels" -}}
app.kubernetes.io/name: hyperc, app.kubernetes.io/instance: {{.Name}}
{{- end}}

{{- define "role" -}}
{ {{- template "labels" .}}, app.kubernetes.io/component: {{.Role -}} }
{{- end}}

{{- define "claim" -}}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: {{.Name}}
  labels: { {{- template "labels" . -}} }
spec:
  accessModes: [ReadWriteOnce]
  {{- with .StorageClass}}
  storageClassName: {{yaml .}}
  {{- end}}
  resources:
    requests: {storage: {{yaml .Storage}}}
{{end}}

{{- define "pod" -}}
metadata:
  {{- if eq .Role "shell"}}
  name: {{.Name}}-shell
  {{- end}}
  labels: {{template "role" .}}
spec:
  restartPolicy: Never
  terminationGracePeriodSeconds: {{.Grace}}
  automountServiceAccountToken: false
  enableServiceLinks: false
  # As process 1, a Go program cannot abort, and would end a crash with the status of bad input.
  shareProcessNamespace: true
  securityContext:
    runAsNonRoot: true
    runAsUser: 65532
    runAsGroup: 65532
    fsGroup: 65532
    fsGroupChangePolicy: OnRootMismatch
    seccompProfile: {type: RuntimeDefault}
  containers:
    - name: {{.Role}}
      image: {{yaml .Image}}
      {{- if eq .Role "shell"}}
      command: [sleep, "86400"]
      {{- else}}
      args:
        {{- range .Args}}
        - {{yaml .}}
        {{- end}}
      {{- end}}
      terminationMessagePolicy: FallbackToLogsOnError
      resources:
        requests: {cpu: "{{.CPUs}}", memory: {{yaml .Bytes}}}
        limits: {cpu: "{{.CPUs}}", memory: {{yaml .Bytes}}}
      securityContext:
        allowPrivilegeEscalation: false
        readOnlyRootFilesystem: true
        capabilities: {drop: [ALL]}
      {{- if eq .Role "coordinator"}}
      ports:
        - {name: workers, containerPort: {{.WorkersPort}}}
        - {name: metrics, containerPort: {{.MetricsPort}}}
      # The workers' port takes only TLS with this run's credentials, so probes use the other.
      # It opens once the journal is read, and closes before the report is drawn.
      startupProbe: {httpGet: {path: /healthz, port: metrics}, periodSeconds: 2, failureThreshold: 900}
      readinessProbe: {httpGet: {path: /healthz, port: metrics}, periodSeconds: 10, timeoutSeconds: 10}
      livenessProbe: {httpGet: {path: /healthz, port: metrics}, periodSeconds: 30, timeoutSeconds: 10, failureThreshold: 20}
      {{- end}}
      volumeMounts:
        - {name: tmp, mountPath: /tmp}
        {{- if ne .Role "worker"}}
        - {name: data, mountPath: /data}
        {{- end}}
        {{- if ne .Role "shell"}}
        - {name: join, mountPath: /join, readOnly: true}
        {{- end}}
        {{- if .Mapped}}
        - {name: study, mountPath: /study, readOnly: true}
        {{- end}}
  volumes:
    - {name: tmp, emptyDir: {}}
    {{- if ne .Role "worker"}}
    - {name: data, persistentVolumeClaim: {claimName: {{.Name -}} }}
    {{- end}}
    {{- if ne .Role "shell"}}
    - {name: join, secret: {secretName: {{.Name}}, defaultMode: 288}} # r--r-----
    {{- end}}
    {{- if .Mapped}}
    - name: study
      configMap:
        name: {{.Name}}
        items:
          {{- range $i, $file := .Mapped}}
          - {key: file-{{$i}}, path: {{yaml $file.Path}}}
          {{- end}}
    {{- end}}
{{- end}}

{{- define "shell" -}}
apiVersion: v1
kind: Pod
{{template "pod" .}}
{{end}}

{{- define "job" -}}
apiVersion: batch/v1
kind: Job
metadata:
  name: {{.Name}}-{{.Role}}
  labels: {{template "role" .}}
spec:
  {{- if eq .Role "worker"}}
  completionMode: Indexed
  completions: {{.Pods}}
  parallelism: {{.Pods}}
  # A worker succeeds only when the run is finished. That ends those that have yet to start.
  successPolicy:
    rules:
      - succeededCount: 1
  {{- end}}
  backoffLimit: {{.Retries}}
  podReplacementPolicy: Failed
  podFailurePolicy:
    rules:
      - action: Ignore
        onPodConditions:
          - {type: DisruptionTarget, status: "True"}
      - action: FailJob
        {{- if eq .Role "coordinator"}}
        # With status 1 it has written its tables and its reason. Another would wait for workers in vain.
        onExitCodes: {containerName: coordinator, operator: In, values: [1, 2]}
        {{- else}}
        onExitCodes: {containerName: worker, operator: In, values: [2]}
        {{- end}}
  template:
    {{.Template}}
{{end}}

{{- define "support" -}}
apiVersion: v1
kind: Secret
metadata:
  name: {{.Name}}
  labels: { {{- template "labels" . -}} }
data:
  join.json: {{with .Secret}}{{.}}{{else}}"" # made on submission, and never shown{{end}}
---
{{- if .Mapped}}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{.Name}}
  labels: { {{- template "labels" . -}} }
binaryData:
  {{- range $i, $file := .Mapped}}
  file-{{$i}}: {{base64 $file.Data | yaml}}
  {{- end}}
---
{{- end}}
apiVersion: v1
kind: Service
metadata:
  name: {{.Name}}
  labels: { {{- template "labels" . -}} }
spec:
  selector: {{template "role" .}}
  ports:
    - {name: workers, port: {{.WorkersPort}}, targetPort: workers}
{{end}}
