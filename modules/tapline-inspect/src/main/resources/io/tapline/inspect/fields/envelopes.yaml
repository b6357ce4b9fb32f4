# The standard shapes of messages that `tapline inspect` knows. The first whose marks the sample has is taken.
#
#   marks       Paths that must all occur in the sample.
#   fields      The source keys that the standard fixes, as are time-unit and time-offset-unit. A part of the sensor
#               that the sample lacks is left out, and one that only a batch's first element has is read there.
#               Keys that are not given are inferred.
#   payload     Objects whose fields the standard leaves open. Only these are searched for the keys that are not given.
#   unreadable  Paths whose meaning no job can follow. A sample that has one is refused.
#
# docs/envelopes.md has an example of each, which a test reads.

# The uplink message of The Things Stack's integrations (ttn.lorawan.v3.ApplicationUp).
- name: The Things Stack
  marks: [end_device_ids.device_id, uplink_message]
  fields: {sensor: end_device_ids.device_id, time: received_at}
  payload: uplink_message.decoded_payload

# ChirpStack 4's UplinkEvent (integration.proto), in JSON.
- name: ChirpStack
  marks: [deviceInfo.devEui, deduplicationId]
  fields: {sensor: deviceInfo.devEui, time: time}
  payload: object

# OPC 10000-14, the JSON message mapping. Each field is a DataValue, whose status is left out when it is good. The
# name and form of that status depend on the version and the encoding. The reversible encoding of 1.04 puts the value
# in a Variant's Body.
- name: OPC UA PubSub JSON
  marks: ["Messages.*.Payload.*.Value.Body", "Messages.*.Payload.*.SourceTimestamp"]
  fields:
    sensor: [PublisherId, "Messages.*.DataSetWriterId"]
    time: "Messages.*.Payload.*.SourceTimestamp"
    values: "Messages.*.Payload.*.Value.Body"
    quality: "Messages.*.Payload.*.Status"
    good: [0]
- name: OPC UA PubSub JSON
  marks: ["Messages.*.Payload.*.Value", "Messages.*.Payload.*.SourceTimestamp", "Messages.*.Payload.*.StatusCode.Code"]
  fields:
    sensor: [PublisherId, "Messages.*.DataSetWriterId"]
    time: "Messages.*.Payload.*.SourceTimestamp"
    values: "Messages.*.Payload.*.Value"
    quality: "Messages.*.Payload.*.StatusCode.Code"
    good: [0]
- name: OPC UA PubSub JSON
  marks: ["Messages.*.Payload.*.Value", "Messages.*.Payload.*.SourceTimestamp"]
  fields:
    sensor: [PublisherId, "Messages.*.DataSetWriterId"]
    time: "Messages.*.Payload.*.SourceTimestamp"
    values: "Messages.*.Payload.*.Value"
  payload: "Messages.*.Payload.*"
# With the RawData encoding, the fields are bare values that share their data set's time.
- name: OPC UA PubSub JSON
  marks: [MessageType, "Messages.*.Timestamp", "Messages.*.Payload"]
  fields: {sensor: [PublisherId, "Messages.*.DataSetWriterId"], time: "Messages.*.Timestamp"}
  payload: "Messages.*.Payload"

# The notification of a property's new values, and the body of BatchPutAssetPropertyValue.
- name: AWS IoT SiteWise
  marks: [payload.propertyId, "payload.values.*.timestamp.timeInSeconds"]
  time-unit: s
  time-offset-unit: ns
  fields:
    sensor: [payload.assetId, payload.propertyId]
    time: "payload.values.*.timestamp.timeInSeconds"
    time-offset: "payload.values.*.timestamp.offsetInNanos"
    values: "payload.values.*.value.*"
    quality: "payload.values.*.quality"
    good: [GOOD]
- name: AWS IoT SiteWise
  marks: ["entries.*.propertyValues.*.timestamp.timeInSeconds"]
  time-unit: s
  time-offset-unit: ns
  fields:
    sensor: ["entries.*.assetId", "entries.*.propertyId", "entries.*.propertyAlias"]
    time: "entries.*.propertyValues.*.timestamp.timeInSeconds"
    time-offset: "entries.*.propertyValues.*.timestamp.offsetInNanos"
    values: "entries.*.propertyValues.*.value.*"
    quality: "entries.*.propertyValues.*.quality"
    good: [GOOD]

# RFC 8428. A pack's first record has the base name and base time for all. A base value would be added to each value.
- name: SenML
  marks: [0.bt, "*.v"]
  time-unit: s
  time-offset-unit: s
  fields: {sensor: ["*.bn", "*.n"], time: 0.bt, time-offset: "*.t", values: "*.v"}
  unreadable: ["*.bv"]
- name: SenML
  marks: [0.bn, "*.t", "*.v"]
  time-unit: s
  fields: {sensor: ["*.bn", "*.n"], time: "*.t", values: "*.v"}
  unreadable: ["*.bv", "*.bt"]

# Debezium's change event, with Kafka Connect's schema around it and without. If the row has no time of its own, that
# of the change in the database is taken.
- name: Debezium
  marks: [payload.op, payload.after]
  fields: {time: payload.source.ts_ms}
  payload: payload.after
- name: Debezium
  marks: [op, after]
  fields: {time: source.ts_ms}
  payload: after

# Kafka Connect's JsonConverter with schemas.enable=true.
- name: Kafka Connect
  marks: [schema.type, payload]
  payload: payload

# Telegraf's JSON serializer, with one metric in each message and with use_batch_format. Its unit of time is a setting.
- name: Telegraf
  marks: [name, fields, timestamp]
  fields: {sensor: name, time: timestamp, values: "fields.*"}
  payload: tags
- name: Telegraf
  marks: ["metrics.*.name", "metrics.*.fields", "metrics.*.timestamp"]
  fields: {sensor: "metrics.*.name", time: "metrics.*.timestamp", values: "metrics.*.fields.*"}
  payload: "metrics.*.tags"
