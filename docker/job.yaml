# Takes the mains hum out of sensors at 500 Hz. The cluster's settings name the checkpoint folder.
name: tapline
source:
  type: kafka
  servers: ${KAFKA_SERVERS}
  topic: readings
filters:
  - type: lowpass
    rate: 500
    pass: 20
    stop: 40
sink:
  - name: sink  # A sink that is alone has this name, so a savepoint from a job with only this one still opens.
    type: kafka
    servers: ${KAFKA_SERVERS}
    topic: filtered
  - name: table
    type: jdbc
    url: ${DATABASE_URL}
    table: filtered
    username: ${DATABASE_USER}
    password: ${DATABASE_PASSWORD}
rejects:
  type: kafka
  servers: ${KAFKA_SERVERS}
  topic: rejects
checkpoints:
  interval: 2s  # Kafka's output is committed at each checkpoint.
