package io.tapline.benchmarks.trials;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;

/** How a topic spells the readings of 1,000 sensors that take turns. */
enum MessageShape {
    JSON(1, "format: json"),
    BATCH(100, "fields: {sensor: '*.sensor', time: '*.time', values: '*.value'}"),
    INFLUX(1, "format: influx"),
    AVRO(1, "format: avro, schema: " + MessageShape.SCHEMA_FILE),
    /** With ten other fields, which come out too. */
    MESSAGES(1, "format: json");

    static final int SENSORS = 1000;
    static final int RATE_HZ = 100;
    static final String SCHEMA_FILE = "reading.avsc";
    static final String SCHEMA = """
            {"type": "record", "name": "Reading", "fields": [
              {"name": "sensor", "type": "string"},
              {"name": "time", "type": {"type": "long", "logicalType": "timestamp-millis"}},
              {"name": "value", "type": ["null", "double"]}]}""";

    private static final String OTHER_FIELDS = ",\"unit\":\"bar\",\"site\":\"north\",\"line\":4,\"model\":\"PX-200\","
            + "\"firmware\":\"2.1.7\",\"battery\":3.61,\"rssi\":-71,\"ok\":true,\"batch\":null,\"seq\":";
    private static final double[] VALUES = ArrayTrials.noise(100_003);

    /** Spelling a number takes longer than sending it. */
    private static final String[] SPELLED =
            Arrays.stream(VALUES).mapToObj(Double::toString).toArray(String[]::new);

    /** In one message. */
    final int readings;

    final String sourceKeys;

    MessageShape(int readings, String sourceKeys) {
        this.readings = readings;
        this.sourceKeys = sourceKeys;
    }

    static byte[] key(int reading) {
        return sensor(reading).getBytes(UTF_8);
    }

    private static String sensor(int reading) {
        return "sensor-" + reading % SENSORS;
    }

    /** The message that starts with this reading. */
    byte[] message(int first) throws IOException {
        return switch (this) {
            case JSON -> json(first).getBytes(UTF_8);
            case BATCH ->
                IntStream.range(first, first + readings)
                        .mapToObj(MessageShape::json)
                        .collect(Collectors.joining(",", "[", "]"))
                        .getBytes(UTF_8);
            case INFLUX ->
                ("plant,id=" + sensor(first) + " value=" + value(first) + " " + millis(first) + "000000")
                        .getBytes(UTF_8);
            case AVRO -> avro(first);
            case MESSAGES -> ("{" + fields(first) + OTHER_FIELDS + first + "}").getBytes(UTF_8);
        };
    }

    private static String json(int reading) {
        return "{" + fields(reading) + "}";
    }

    private static String fields(int reading) {
        return "\"sensor\":\"" + sensor(reading) + "\",\"time\":" + millis(reading) + ",\"value\":" + value(reading);
    }

    private static byte[] avro(int reading) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
        out.writeString(sensor(reading));
        out.writeLong(millis(reading));
        out.writeIndex(1);
        out.writeDouble(VALUES[reading % VALUES.length]);
        return bytes.toByteArray();
    }

    private static long millis(int reading) {
        return 1_700_000_000_000L + reading / SENSORS * (1000L / RATE_HZ);
    }

    private static String value(int reading) {
        return SPELLED[reading % SPELLED.length];
    }
}
