# Build the jar first, and then the image, from the project's root:
#   mvn package -DskipTests
#   docker build -f docker/Dockerfile -t tapline:0.2.0 .
FROM flink:2.2.1

# A new volume takes the owner of the folder that it is mounted on. The base image's user may not create one in /.
USER root
RUN install -d -o flink -g flink /checkpoints /opt/tapline
USER flink

# Copies keep their mode, so under a strict umask only their owner can read them.
COPY --chown=flink:flink modules/tapline-job/target/tapline-job.jar docker/job.yaml /opt/tapline/
