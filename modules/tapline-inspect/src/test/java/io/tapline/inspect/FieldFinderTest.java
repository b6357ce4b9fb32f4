package io.tapline.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.inspect.fields.DetectedFormat;
import io.tapline.inspect.fields.FieldFinder;
import io.tapline.inspect.fields.FieldHints;
import io.tapline.inspect.fields.MessageFields;
import io.tapline.inspect.sample.SampledMessages;
import io.tapline.inspect.sample.SampledReadings;
import io.tapline.inspect.sample.SampledSensor;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.Message;
import io.tapline.signal.Origin;
import io.tapline.signal.RejectReason;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldFinderTest {
    private static final long START = 1_700_000_000_000L;
    private static final int TICKS = 300;
    private static final FieldHints NOTHING = new FieldHints(FieldPaths.DEFAULT, null, null, null);

    /** The devices a and b each send the template once a second, under the Kafka key before its {@code =>}. */
    private static SampledMessages sent(String template) {
        return sent(template, "");
    }

    /** {@code rare} is text that one message in a hundred has. */
    private static SampledMessages sent(String template, String rare) {
        Random random = new Random(1);
        List<Message> messages = new ArrayList<>();
        for (int n = 0; n < 2 * TICKS; n++) {
            int device = n % 2;
            int tick = n / 2;
            long millis = START + 1000L * tick;
            String[] parts = Pattern.compile("<(\\w+)>")
                    .matcher(template)
                    .replaceAll(found -> String.valueOf(
                            switch (found.group(1)) {
                                case "D" -> "ab".charAt(device);
                                case "N" -> 7 + device;
                                case "MS" -> millis;
                                case "S" -> millis / 1000;
                                case "NS" -> millis * 1_000_000;
                                case "UP" -> millis - START;
                                case "ISO" -> Instant.ofEpochMilli(millis);
                                case "SEQ" -> tick;
                                case "UUID" -> new UUID(random.nextLong(), random.nextLong());
                                case "STATE" -> random.nextInt(5) == 0 ? "alarm" : "fine";
                                case "EITHER" -> tick % 2 == 0 ? "x" : "y";
                                case "FRACTION" -> (tick * 137 + 250) % 1000;
                                case "LOOP" -> START + 1000 * (tick * 7 % 20);
                                case "SESSION" -> "s" + device + tick / 100;
                                case "LSN" -> 5000 + 900 * (2 * tick + device) + random.nextInt(400);
                                case "DBM" -> -70 - random.nextInt(30);
                                case "FAR" -> 500 * device + 100 + random.nextInt(30) / 10.0;
                                case "RARE" -> tick % 100 == 50 ? "," + rare : "";
                                case "RAREWORD" -> tick % 100 == 50 ? rare : "OK";
                                default -> Math.round(1000 * random.nextDouble()) / 100.0;
                            }))
                    .replace('\'', '"')
                    .split("=>");
            byte[] key = parts.length > 1 ? parts[0].getBytes(UTF_8) : null;
            messages.add(new Message(
                    parts[parts.length - 1].getBytes(UTF_8),
                    key,
                    millis,
                    Origin.offset("t", 0, n),
                    Message.Headers.NONE));
        }
        return new SampledMessages(
                List.of(new SampledMessages.Partition(messages, false, false)), Set.of(), true, "", Long.MAX_VALUE);
    }

    private static MessageFields find(SampledMessages messages) {
        return FieldFinder.candidates(messages, DetectedFormat.of(messages, DetectedFormat.PLAIN), NOTHING)
                .get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'sensor':'<D>','time':<MS>,'value':<V>}                                          | a b
            {'sensor':'<D>','time':<MS>,'values':[<V>,<V>]}                                   | a b
            k=>{'meta':{'device_id':'<D>'},'ts':<S>,'reading':<V>,'fw':'1.2'}                 | a b
            {'id':'<UUID>','deviceId':<N>,'seq':<SEQ>,'at':'<ISO>','t':<V>,'unit':'C'}        | 7 8
            {'where':'<D>','level':'<STATE>','when':<NS>,'x':<V>,'y':'<V>'}                   | a/x a/y b/x b/y
            {'sensor':'<D>','received':<MS>,'measured':<S>,'v':<V>,'flag':'<STATE>'}          | a b
            {'name':'temp','room':'<D>','ts':<MS>,'v':<V>}                                    | temp/a temp/b
            {'device':'<D>','device_name':'pump <D>','ts':<MS>,'v':<V>}                       | a b
            {'device':'<D>','metric':'<EITHER>','ts':<MS>,'v':<V>}                            | a/x a/y b/x b/y
            {'device':'<D>','ts':<MS>,'<EITHER>':<V>}                                         | a/x a/y b/x b/y
            {'device':'<D>','ts':<MS>,'accel':[<V>,<V>]}                                      | a/accel.0 a/accel.1 b/accel.0 b/accel.1
            {'device':'<D>','ts':<MS>,'acc':{'x':<V>},'gyro':{'x':<V>}}                       | a/acc.x a/gyro.x b/acc.x b/gyro.x
            {'device':'<D>','ts':<MS>,'wave':[<V>,<V>,<V>,<V>,<V>],'rate':5}                  | a b
            {'device':'<D>','points':[[<MS>,<V>]]}                                            | a b
            {'gateway':'g','sent':<MS>,'data':[{'tag':'<D>','t':<MS>,'v':<V>,'q':192}]}       | a b
            {'ts':<MS>,'data':[{'id':'<D>1','v':<V>},{'id':'<D>2','v':<V>}]}                  | a1 a2 b1 b2
            {'ts':<MS>,'battery':<V>,'data':[{'id':'<D>','v':<V>},{'id':'door','v':true}]}    | a b
            [{'id':'<D>','ts':<MS>,'v':<V>}]                                                  | a b
            {'fields':{'rpm':<V>,'on':true},'name':'fan','tags':{'host':'<D>'},'timestamp':<S>} | fan/a/rpm fan/b/rpm
            k=>{'<D>':[{'ts':<MS>,'values':{'temp':<V>}}]}                                    | a/temp b/temp
            <D>=>{'ts':<MS>,'v':<V>}                                                          | a b
            <D>=>{'level':<V>}                                                                | a b
            <D>=><V>                                                                          | a b
            <D>,<MS>,<V>                                                                      | a b
            <ISO>,<N>,<V>,<V>                                                                 | 7/3 7/4 8/3 8/4
            fan,host=<D> rpm=<V> <NS>                                                         | fan,host=a/rpm fan,host=b/rpm
            fan,host=<D> rpm=<V> <S>                                                          | fan,host=a/rpm fan,host=b/rpm
            """)
    void findsTheSensorsAndTheirTimes(String template, String sensors) {
        SampledMessages messages = sent(template);

        MessageFields found = find(messages);

        SampledReadings readings = messages.decode(found.format());
        assertThat(readings.all().stream().map(SampledSensor::sensor))
                .as("%s of %s", found.fields(), template)
                .containsExactlyInAnyOrder(sensors.split(" "));
        assertThat(readings.firstReject()).isNull();
        assertThat(readings.all().iterator().next().records().time(0)).isEqualTo(START * 1_000_000);
    }

    /** The last column has the stamps of the first sensor's first two records, in milliseconds from the start. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'dev_eui':'<D>','fcnt':<SEQ>,'decoded':{'payload':{'t':<V>,'rh':<V>}},'reported_at':<MS>,'hotspots':[{'name':'h','reported_at':<MS>,'rssi':<DBM>,'lat':<V>}]} | a/t a/rh b/t b/rh | 0 1000
            {'EUI':'<D>','ts':<MS>,'rssi':<DBM>,'snr':<V>,'level':<V>,'heard':[{'by':'<EITHER>','rssi':<DBM>,'km':<V>}]} | a b | 0 1000
            {'beacon_id':'<D>','ts':<MS>,'rssi':<DBM>} | a b | 0 1000
            {'header':{'stamp':{'sec':<S>,'nanosec':<FRACTION>000000},'frame_id':'<D>'},'range':<V>} | a b | 250 1387
            {'probe':'<D>','tv_sec':<S>,'tv_usec':<FRACTION>000,'v':<V>} | a b | 250 1387
            {'probe':'<D>','ts':<S>,'v':<V>,'ts_ms':<FRACTION>} | a b | 250 1387
            {'probe':'<D>','sec':<S>.0,'nanos':<FRACTION>000000.0,'v':<V>} | a b | 250 1387
            {'probe':'<D>','ts':<S>,'ms':<FRACTION>,'v':<V>} | a b | 250 1387
            {'probe':'<D>','ts':<MS>,'prevailing_wind':<V>,'prev_v':<V>} | a b | 0 1000
            {'ts':<MS>,'r':[{'id':'<D>1','t':<FRACTION>},{'id':'<D>2','t':<FRACTION>1}]} | a1 a2 b1 b2 | 0 1000
            {'ts':<MS>,'r':[{'id':'<D>1','dt':1000,'v':<V>},{'id':'<D>2','dt':1000,'v':<V>}]} | a1 a2 b1 b2 | 0 1000
            {'up':{'DevEUI':'<D>','Time':'<ISO>','Channel':'<EITHER>','SpFact':<FRACTION>,'LrrRSSI':<DBM>,'payload':{'t':<V>}}} | a/t b/t | 0 1000
            {'clusterTime':{'t':<S>,'i':<FRACTION>},'fullDocument':{'meter':'<D>','at':{'$date':<MS>},'kw':<V>}} | a/kw b/kw | 0 1000
            {'ts':<MS>,'node':'<D>','name':['p','q','r','s'],'v':[<V>,<V>,<V>,<V>]} | a/v.0 a/v.1 a/v.2 a/v.3 b/v.0 b/v.1 b/v.2 b/v.3 | 0 1000
            {'ts':<MS>,'m':[{'name':'<D>1','real':<V>},{'name':'<D>2','int':<FRACTION>}]} | a1/real a2/int b1/real b2/int | 0 1000
            {'probe':'<D>','ts':<S>,'frac':<FRACTION>,'v':<V>} | a b | 250 1387
            {'probe':'<D>','ts':<S>,'latency_ms':<FRACTION>,'v':<V>} | a/latency_ms a/v b/latency_ms b/v | 0 1000
            {'node':'<D>','t0':<S>,'rows':[{'dt':0,'v':<V>},{'dt':400,'v':<V>}]} | a b | 0 400
            {'node':'<D>','start':'<ISO>','rows':[{'offset_us':-20000,'v':<V>},{'offset_us':0,'v':<V>}]} | a b | -20 0
            {'node':'<D>','base':<MS>,'rows':[[0,<V>],[250,<V>],[500,<V>]]} | a b | 0 250
            [{'unit_id':'<D>','base':<MS>,'o':0,'v':<V>},{'o':500,'v':<V>}] | a b | 0 500
            {'table':'t','ts':<S>,'xid':<LSN>,'old':{'at':<S>,'v':<V>},'data':{'tank':'<D>','at':<MS>,'v':<V>}} | a b | 0 1000
            {'OldImage':{'id':'<D>','at':<NS>,'value':<V>},'NewImage':{'id':'<D>','at':<NS>,'value':<V>}} | a b | 0 1000
            {'session_id':'<SESSION>','imei':'<D>','ts':<MS>,'v':<V>} | a b | 0 1000
            {'run':'<SESSION>','device':{'id':'one'},'metric':'<D>','ts':<MS>,'v':<V>} | one/a one/b | 0 1000
            {'pump_id':'p','metric':'<D>','ts':<MS>,'v':<V>} | p/a p/b | 0 1000
            {'device':'<D>','order_id':'<SESSION>','ts':<MS>,'v':<V>} | a b | 0 1000
            {'device':'<D>','ts':<MS>,'m':{'k':<SEQ>,'v':<V>,'uv_index':<FRACTION>},'offset':<LSN>} | a/m.v a/m.uv_index b/m.v b/m.uv_index | 0 1000
            {'device':'<D>','ts':<MS>,'rate':<N>,'wave':[<V>,<V>,<V>,<V>,<V>]} | a b | 0 1000
            {'device':'<D>','ts':<MS>,'data':[[<V>,<V>,<V>,<V>],[<V>,<V>,<V>,<V>]]} | a/0 a/1 b/0 b/1 | 0 1000
            {'device':'<D>','ts':<MS>,'data':[[<V>,<FAR>],[<V>,<FAR>],[<V>,<FAR>]]} | a/0 a/1 b/0 b/1 | 0 0
            {'plc':'<D>','ts':<MS>,'tags':{'P':{'v':<V>,'q':'good'},'T':{'v':<V>,'q':'good'}}} | a/P a/T b/P b/T | 0 1000
            """)
    void findsTheMeasurementsInEnvelopesThatNoTableLists(String template, String sensors, String stamps) {
        SampledMessages messages = sent(template);
        MessageFields found = find(messages);
        SampledReadings readings = messages.decode(found.format());

        assertThat(readings.all().stream().map(SampledSensor::sensor))
                .as("%s", found.fields())
                .containsExactlyInAnyOrder(sensors.split(" "));
        assertThat(readings.firstReject()).isNull();
        var first = readings.all().iterator().next().records();
        assertThat((first.time(0) / 1_000_000 - START) + " " + (first.time(1) / 1_000_000 - START))
                .as("%s", found.fields())
                .isEqualTo(stamps);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <RARE>                  | 'status':2150694912        | 6
            <RARE>                  | 'err':{'code':7}           | 6
            <RARE>                  | 'error':'no answer'        | 6
            <RARE>                  | 'stale':true               | 6
            <RARE>                  | 'x':'BadSensorFailure'     | 6
            <RARE>                  | 'status':'running'         | 0
            <RARE>                  | 'comment':'filter changed' | 0
            ,'status':'<RAREWORD>'  | SENSOR_FAULT               | 6
            ,'status':'<RAREWORD>'  | HIGH_ALARM                 | 0
            """)
    void findsTheFieldThatMarksBadReadings(String rest, String rare, int bad) {
        SampledMessages messages = sent("{'id':'<D>','ts':<MS>,'v':<V>" + rest + "}", rare);
        SampledReadings readings = messages.decode(find(messages).format());

        assertThat(readings.all().stream().map(SampledSensor::sensor)).containsExactly("a", "b");
        assertThat(List.of(readings.rejects(), readings.rejects(RejectReason.INVALID_VALUE)))
                .containsOnly((long) bad);
        assertThat(readings.samples()).isEqualTo(2 * TICKS - bad);
    }

    @Test
    void triesAnotherCandidateWhereTheFirstContradictsTheData() {
        SampledMessages messages = sent("{'id':'<D>','ts':<LOOP>,'received':<MS>,'v':<V>}");

        assertThat(find(messages).fields().time()).isEqualTo("ts");
        assertThat(tested(messages).rejects()).isEmpty();
        assertThat(tested(messages).input().source().get("fields").toString()).contains("time=received");
    }

    @Test
    void givesBlocksWithPausesTheRateThatTheyState() {
        Inspection inspection = tested(sent("{'id':'<D>','ts':<MS>,'samplingRate':3200,'wave':[<V>,<V>,<V>,<V>,<V>]}"));

        assertThat(inspection.proposals().get(0).options().get(0).keys()).containsEntry("rate", "3200");
    }

    @Test
    void recommendsBlocksForTheSinkOnlyIfTheInputHasThem() {
        assertThat(tested(sent("{'id':'<D>','ts':<MS>,'samplingRate':3200,'wave':[<V>,<V>,<V>,<V>,<V>]}"))
                        .job(List.of()))
                .contains("records: blocks");
        assertThat(tested(sent("{'id':'<D>','ts':<MS>,'v':<V>}")).job(List.of()))
                .doesNotContain("blocks");
    }

    @Test
    void refusesSeriesThatNothingTellsApart() {
        assertThatThrownBy(() -> tested(sent("{'ts':<MS>,'v':<FAR>}")))
                .hasMessageContainingAll("no job is written", "--sensor");
    }

    private static Inspection tested(SampledMessages messages) {
        return CandidateTrial.firstThatHolds(
                InspectedInput.candidates("t", Map.of(), messages, DetectedFormat.JSON, NOTHING),
                OptionalDouble.empty());
    }

    @Test
    void saysWhatItAssumedAndWhichFlagSettlesIt() {
        assertThat(find(sent("{'id':'<D>','uptime':<UP>,'v':<V>}")).guesses())
                .singleElement()
                .asString()
                .contains("taken to be ms", "--time-unit");
        assertThat(find(sent("{'id':'<D>','v':<V>}")).guesses())
                .singleElement()
                .asString()
                .contains("Kafka stamp", "--time");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'id':'<D>','ts':<MS>,'h':[{'age_s':60,'v':<V>},{'age_s':0,'v':<V>}]} | dated by its age, 'h.*.age_s'
            {'id':'<D>','ts':<MS>,'door':'open'} | door = 'open'; name it with --columns
            the door of <D> is open              | not JSON, CSV or line protocol; one is 'the door of a is open'
            """)
    void saysWhatItSawWhereItCannotTell(String template, String message) {
        assertThatThrownBy(() -> find(sent(template))).hasMessageContaining(message);
    }
}
