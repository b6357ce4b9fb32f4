package io.tapline.benchmarks.trials;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/** How a topic spells the readings of 1,000 sensors that take turns. */
enum MessageShape {
    JSON(1, "format: json", "records: samples"),
    BATCH(100, "fields: {sensor: '*.sensor', time: '*.time', values: '*.value'}", "records: samples"),
    INFLUX(1, "format: influx", "records: samples"),
    AVRO(1, "format: avro, schema: " + MessageShape.SCHEMA_FILE, "records: samples"),
    /** With ten other fields, which come out too. */
    MESSAGES(1, "format: json", "records: messages"),
    /** The input's values have four decimals. */
    JSON_BLOCKS(MessageShape.BLOCK, "format: json", "records: blocks"),
    JSON_BLOCKS_6(MessageShape.BLOCK, "format: json", "records: blocks, digits: 6"),
    AVRO_BLOCKS(MessageShape.BLOCK, "format: avro", "records: blocks");

    static final int SENSORS = 1000;
    static final int RATE_HZ = 100;
    static final String SCHEMA_FILE = "reading.avsc";
    static final String SCHEMA = """
            {"type": "record", "name": "Reading", "fields": [
              {"name": "sensor", "type": "string"},
              {"name": "time", "type": {"type": "long", "logicalType": "timestamp-millis"}},
              {"name": "value", "type": ["null", "double"]}]}""";

    private static final int BLOCK = 1024;
    private static final String OTHER_FIELDS = ",\"unit\":\"bar\",\"site\":\"north\",\"line\":4,\"model\":\"PX-200\","
            + "\"firmware\":\"2.1.7\",\"battery\":3.61,\"rssi\":-71,\"ok\":true,\"batch\":null,\"seq\":";
    private static final double[] VALUES = ArrayTrials.noise(100_003);

    /** Spelling a number takes longer than sending it. */
    private static final String[] SPELLED =
            Arrays.stream(VALUES).mapToObj(Double::toString).toArray(String[]::new);

    private static final String[] SPELLED_BLOCKS = IntStream.range(0, VALUES.length / BLOCK)
            .mapToObj(block -> Arrays.stream(VALUES, block * BLOCK, (block + 1) * BLOCK)
                    .mapToObj(value ->
                            BigDecimal.valueOf(Math.round(value * 1e4), 4).toPlainString())
                    .collect(Collectors.joining(",")))
            .toArray(String[]::new);

    /** In one message. */
    final int samples;

    final String sourceKeys;
    final String sinkKeys;

    MessageShape(int samples, String sourceKeys, String sinkKeys) {
        this.samples = samples;
        this.sourceKeys = sourceKeys;
        this.sinkKeys = sinkKeys;
    }

    static byte[] key(int reading) {
        return sensor(reading).getBytes(UTF_8);
    }

    /** How many samples it takes until each sensor has had its turn. */
    int samplesPerTurn() {
        return samples == BLOCK ? SENSORS * BLOCK : SENSORS;
    }

    byte[] message(int index) throws IOException {
        return switch (this) {
            case JSON -> json(index).getBytes(UTF_8);
            case BATCH ->
                IntStream.range(index * samples, (index + 1) * samples)
                        .mapToObj(MessageShape::json)
                        .collect(Collectors.joining(",", "[", "]"))
                        .getBytes(UTF_8);
            case INFLUX ->
                ("plant,id=" + sensor(index) + " value=" + value(index) + " " + millis(index, 1) + "000000")
                        .getBytes(UTF_8);
            case AVRO -> avro(index);
            case MESSAGES -> ("{" + fields(index) + OTHER_FIELDS + index + "}").getBytes(UTF_8);
            case JSON_BLOCKS, JSON_BLOCKS_6 ->
                ("{" + label(index, BLOCK) + ",\"values\":[" + SPELLED_BLOCKS[index % SPELLED_BLOCKS.length] + "]}")
                        .getBytes(UTF_8);
            case AVRO_BLOCKS -> avroBlock(index);
        };
    }

    /** Counts the samples in a message that the job has written. */
    long samplesInResult(byte[] message) throws IOException {
        return switch (this) {
            case JSON_BLOCKS, JSON_BLOCKS_6 -> lengthOfFirstArray(message);
            case AVRO_BLOCKS -> {
                BinaryDecoder in = DecoderFactory.get().binaryDecoder(message, null);
                in.skipString();
                in.readLong();
                yield in.readArrayStart();
            }
            default -> 1;
        };
    }

    private static int lengthOfFirstArray(byte[] json) {
        int at = 0;
        while (json[at] != '[') {
            at++;
        }
        int length = 1;
        for (; json[at] != ']'; at++) {
            length += json[at] == ',' ? 1 : 0;
        }
        return length;
    }

    private static String json(int reading) {
        return "{" + fields(reading) + "}";
    }

    private static String fields(int reading) {
        return label(reading, 1) + ",\"value\":" + value(reading);
    }

    private static String label(int reading, int samples) {
        return "\"sensor\":\"" + sensor(reading) + "\",\"time\":" + millis(reading, samples);
    }

    private static byte[] avro(int reading) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
        out.writeString(sensor(reading));
        out.writeLong(millis(reading, 1));
        out.writeIndex(1);
        out.writeDouble(VALUES[reading % VALUES.length]);
        return bytes.toByteArray();
    }

    private static byte[] avroBlock(int reading) throws IOException {
        ByteBuffer values = ByteBuffer.allocate(BLOCK * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        values.asDoubleBuffer().put(VALUES, reading % SPELLED_BLOCKS.length * BLOCK, BLOCK);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
        out.writeString(sensor(reading));
        out.writeLong(millis(reading, BLOCK) * 1_000_000);
        out.setItemCount(BLOCK);
        out.writeFixed(values.array());
        out.writeArrayEnd();
        out.writeBoolean(false);
        out.writeBoolean(false);
        return bytes.toByteArray();
    }

    private static String sensor(int reading) {
        return "sensor-" + reading % SENSORS;
    }

    private static long millis(int reading, int samples) {
        return 1_700_000_000_000L + reading / SENSORS * (samples * 1000L / RATE_HZ);
    }

    private static String value(int reading) {
        return SPELLED[reading % SPELLED.length];
    }
}
