# Kafka, PostgreSQL, a Flink session cluster, a feed and the job. See docs/operations.md.
x-flink: &flink
  image: tapline:0.2.0
  pull_policy: never  # The service jobmanager builds it. Two builds of one name at once would collide.
  volumes:
    - checkpoints:/checkpoints
  environment:
    KAFKA_SERVERS: kafka:19092
    DATABASE_URL: jdbc:postgresql://postgres:5432/tapline
    DATABASE_USER: tapline
    DATABASE_PASSWORD: tapline
    # The image strips the spaces from these values, so keep the = in --add-modules.
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      rest.address: jobmanager
      jobmanager.memory.process.size: 1024m
      taskmanager.memory.process.size: 1728m
      taskmanager.numberOfTaskSlots: 2
      parallelism.default: 4
      env.java.opts.taskmanager: --add-modules=jdk.incubator.vector
      execution.checkpointing.dir: file:///checkpoints
      execution.checkpointing.savepoint-dir: file:///checkpoints/savepoints
      restart-strategy.type: exponential-delay
      restart-strategy.exponential-delay.max-backoff: 5s
      heartbeat.interval: 2s

services:
  kafka:
    image: apache/kafka:4.2.0
    ports:
      - 127.0.0.1:9092:9092
    volumes:
      - kafka:/var/lib/kafka/data
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,INTERNAL://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INTERNAL://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LOG_RETENTION_HOURS: 1
      KAFKA_LOG_ROLL_HOURS: 1  # Retention deletes only whole segments.
      KAFKA_NUM_PARTITIONS: 4
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      test: /opt/kafka/bin/kafka-topics.sh --bootstrap-server kafka:19092 --list
      interval: 10s
      retries: 12

  postgres:
    image: postgres:17
    ports:
      - 127.0.0.1:5432:5432
    volumes:
      - postgres:/var/lib/postgresql/data
    environment:
      POSTGRES_DB: tapline
      POSTGRES_USER: tapline
      POSTGRES_PASSWORD: tapline
    # While the image creates the database, a temporary server answers on the Unix socket only.
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username tapline
      interval: 10s
      retries: 12

  feed:
    image: apache/kafka:4.2.0
    init: true
    volumes:
      - ./feed.sh:/feed.sh:ro
    command:
      - sh
      - -c
      - >-
        sh /feed.sh | /opt/kafka/bin/kafka-console-producer.sh --bootstrap-server kafka:19092 --topic readings
        --reader-property parse.key=true --reader-property 'key.separator=|'
    # The first message creates the topic, which the job needs at its start.
    healthcheck:
      test: /opt/kafka/bin/kafka-topics.sh --bootstrap-server kafka:19092 --describe --topic readings
      interval: 10s
      retries: 12
    depends_on:
      kafka:
        condition: service_healthy

  jobmanager:
    <<: *flink
    build:
      context: ..
      dockerfile: docker/Dockerfile
    command: jobmanager
    ports:
      - 127.0.0.1:8081:8081
    healthcheck:
      test: flink list
      interval: 10s
      retries: 12

  taskmanager:
    <<: *flink
    command: taskmanager
    restart: unless-stopped
    deploy:
      replicas: 2
    depends_on:
      - jobmanager

  # Stays attached, so that another "up" does not submit the job a second time.
  job:
    <<: *flink
    command: flink run /opt/tapline/tapline-job.jar /opt/tapline/job.yaml
    depends_on:
      feed:
        condition: service_healthy
      jobmanager:
        condition: service_healthy
      postgres:
        condition: service_healthy
      taskmanager:
        condition: service_started

volumes:
  checkpoints:
  kafka:
  postgres:
