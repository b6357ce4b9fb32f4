# The job in application mode, for the Flink Kubernetes Operator 1.15 or later. See docs/operations.md.
# It needs the image in a registry, the addresses of your brokers and your database, a secret named tapline-database
# with the keys username and password, the service account that the operator's Helm chart creates,
# and a ReadWriteMany claim named tapline-checkpoints that user or group 9999 may write to.
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: tapline
spec:
  image: tapline:0.2.0
  flinkVersion: v2_2
  serviceAccount: flink
  flinkConfiguration:
    taskmanager.numberOfTaskSlots: "2"
    env.java.opts.taskmanager: --add-modules=jdk.incubator.vector
    execution.checkpointing.dir: file:///checkpoints
    execution.checkpointing.savepoint-dir: file:///checkpoints/savepoints
    high-availability.type: kubernetes
    high-availability.storageDir: file:///checkpoints/ha
  jobManager:
    resource:
      cpu: 0.5
      memory: 1024m
  taskManager:
    resource:
      cpu: 2
      memory: 2048m
  podTemplate:
    spec:
      securityContext:
        fsGroup: 9999  # The image's flink user.
      containers:
        - name: flink-main-container
          env:
            - name: KAFKA_SERVERS
              value: kafka:9092
            - name: DATABASE_URL
              value: jdbc:postgresql://postgres:5432/tapline
            - name: DATABASE_USER
              valueFrom:
                secretKeyRef: {name: tapline-database, key: username}
            - name: DATABASE_PASSWORD
              valueFrom:
                secretKeyRef: {name: tapline-database, key: password}
          volumeMounts:
            - name: checkpoints
              mountPath: /checkpoints
      volumes:
        - name: checkpoints
          persistentVolumeClaim:
            claimName: tapline-checkpoints
  job:
    jarURI: local:///opt/tapline/tapline-job.jar
    entryClass: io.tapline.job.JobMain
    args: [/opt/tapline/job.yaml]
    parallelism: 2
    upgradeMode: savepoint
