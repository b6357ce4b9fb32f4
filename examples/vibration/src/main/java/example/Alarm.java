package example;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.tapline.design.FilterSpec;
import io.tapline.design.FirFilter;
import io.tapline.flink.Fields;
import io.tapline.flink.FilteredStream;
import io.tapline.flink.Tapline;
import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.Summary;
import java.time.Duration;
import java.time.Instant;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.formats.avro.AvroDeserializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Reports each second in which a pump rings in time with its bearing's balls. */
public final class Alarm {
    private static final double LIMIT_G = 0.02;

    private Alarm() {}

    public static void main(String[] args) throws Exception {
        Configuration noKryo = new Configuration().set(PipelineOptions.GENERIC_TYPES, false);
        StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment(noKryo);

        FirFilter band = FilterSpec.bandPass(Pumps.RATE_HZ)
                .stopTo(1500)
                .passFrom(2000)
                .passTo(4000)
                .stopFrom(4500)
                .design();
        Summary knock = Summary.every(Duration.ofSeconds(1)).band("knock", Pumps.FLAW_HZ - 5, Pumps.FLAW_HZ + 5);
        Stages chain = Stages.at(Pumps.RATE_HZ)
                .despike()
                .filter(band)
                .envelope(1500)
                .resample(1000)
                .summary(knock);
        Fields<Packet> fields =
                Fields.blocks(Packet::getPump, Packet::getMillis, MILLISECONDS, Packet::getAcceleration);
        FilteredStream bearings = Tapline.filter(packets(env, args[0]), fields, chain);

        bearings.samples()
                .filter(figure -> figure.value() > LIMIT_G)
                .map(Alarm::describe)
                .print()
                .setParallelism(1);
        bearings.rejects().printToErr("rejected");
        env.execute("Bearing alarm");
    }

    private static DataStream<Packet> packets(StreamExecutionEnvironment env, String servers) {
        KafkaSource<Packet> kafka = KafkaSource.<Packet>builder()
                .setBootstrapServers(servers)
                .setTopics(Pumps.TOPIC)
                .setBounded(OffsetsInitializer.latest())
                .setValueOnlyDeserializer(AvroDeserializationSchema.forSpecific(Packet.class))
                .build();
        // Tapline goes by the samples' own times, so its windows need no watermarks.
        return env.fromSource(kafka, WatermarkStrategy.noWatermarks(), "Pumps");
    }

    private static String describe(Sample figure) {
        Instant second = Instant.EPOCH.plusNanos(figure.timeNanos());
        return "%s %s is %.2f g".formatted(second, figure.sensor(), figure.value());
    }
}
