package io.tapline.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.recordings.clock.ClockEstimate;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnRolesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,level,open\n0,5,TRUE\n1,6,false\n2,7,True\n",
                "time,level,open\n0,5,true\n1,6,0\n2,7,1\n",
                "{\"time\":0,\"open\":true}\n{\"time\":1,\"open\":false}\n{\"time\":2,\"open\":true}\n"
            })
    void readsTrueAndFalseInAColumnThatIsNamed(String text) {
        assertThat(Read.of(text, "columns=open").table()).containsExactly("0.0 1.0", "1000.0 0.0", "2000.0 1.0");
    }

    @Test
    void leavesOutTrueAndFalseThatNobodyAskedFor() {
        Read read = Read.of("time,level,open\n0,5,true\n1,6,false\n2,7,true\n");

        assertThat(read.description().signals()).containsExactly("level");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time        | 1700000000.123456789 | 1700000001.123456789 |              | 2023-11-14T22:13:20.123456789Z
            time        | 1700000000123        | 1700000001123        |              | 2023-11-14T22:13:20.123Z
            time        | 1700000000123456789  | 1700000001123456789  |              | 2023-11-14T22:13:20.123456789Z
            Time [µs]   | 7                    | 1000007              |              | 1970-01-01T00:00:00.000007Z
            uptimeMs    | 7                    | 1007                 |              | 1970-01-01T00:00:00.007Z
            millis      | 7                    | 1007                 |              | 1970-01-01T00:00:00.007Z
            time        | 7                    | 1007                 | rate=1       | 1970-01-01T00:00:00.007Z
            time        | 7                    | 1007                 | time-unit=ms | 1970-01-01T00:00:00.007Z
            time        | 1200000000000000     | 1200001000000000     | rate=1       | 1970-01-14T21:20:00Z
            time        | 7                    | 8                    |              | 1970-01-01T00:00:07Z
            Time (min)  | 1.5                  | 2.5                  |              | 1970-01-01T00:01:30Z
            Date        | 45365.5              | 45365.75             |              | 2024-03-14T12:00:00Z
            Date        | 20240314             | 20240315             |              | 2024-03-14T00:00:00Z
            when        | 20240314150926       | 20240314150927       |              | 2024-03-14T15:09:26Z
            when        | 03/04/2024           | 03/13/2024           |              | 2024-03-04T00:00:00Z
            when        | 03/04/2024           | 04/04/2024           | date-order=dmy | 2024-04-03T00:00:00Z
            """)
    void readsTheTimeInItsUnit(String name, String first, String second, String option, Instant expected) {
        Read read = Read.of(name + ",v\n" + first + ",5\n" + second + ",3\n", option);

        assertThat(Instant.ofEpochSecond(0, read.rows().get(0).timeNanos())).isEqualTo(expected);
        assertThat(read.rows().get(0).stamp()).containsExactly(first);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,room,v~0,a,1~0,b,2~1,a,3~1,b,4                  | room      | v
            room,time,v~a,0,1~a,1,2~b,0,3~b,1,4                  | room      | v
            time,device,v~0,a,1~0.3,b,2~1,a,3~1.3,b,4            | device    | v
            time,sensor_id,v~0,7,1~0,8,2~1,7,3~1,8,4             | sensor_id | v
            time,sensor~0,7~1,8~2,7~3,8                          |           | sensor
            time,v,state~0,1,idle~1,2,idle~2,3,run~3,4,run       |           | v
            time,response_time~0,5~1,2~2,6~3,1                   |           | response_time
            time,device,v~0,1,5~0.3,2,2~1,1,3~1.3,2,4            | device    | v
            time,channel,v~0,1,5~0,2,2~1,1,3~1,2,4               | channel   | v
            time,at,of,v~0,a,x,1~0,a,y,1~0,b,x,1~0,b,y,1~1,a,x,2~1,a,y,2~1,b,x,2~1,b,y,2 | at/of | v
            time,tag,v~0,x1,1~1,x2,2~2,x3,3~3,x4,1               |           | v
            time,id,v~0,x1,1~1,x2,2~2,x3,3~3,x4,1                |           | v
            """)
    void findsTheSensorColumnOnlyWhereThereIsOne(String text, String sensor, String value) {
        Read read = Read.of(text.replace('~', '\n'));

        assertThat(read.description().sensor().orElse(null)).isEqualTo(sensor);
        assertThat(read.description().signals()).containsExactly(value);
        assertThat(read.description().rateHz()).hasValue(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sensor", "room"})
    void findsTheSensorOfAFleetThatFillsTheFirstRows(String name) {
        Read read = Read.of(Read.text("time," + name + ",v", 18_000, i -> i / 6000 + ",s" + i % 6000 + ",1.5"));

        assertThat(read.description().sensor()).hasValue(name);
        assertThat(read.description().rateHz()).hasValue(1);
    }

    @Test
    void takesNoValuesInBurstsForSensors() {
        Read read = Read.of(Read.text("time,channel,v", 400, i -> i / 4 + "," + i * 7 % 100 + ",1.5"));

        assertThat(read.description().signals()).containsExactly("channel", "v");
    }

    @Test
    void takesNoMeasurementsOrRestlessStatesForSensors() {
        Random random = new Random(3);
        Read read = Read.of(Read.text(
                "time,machine,v,wind,state",
                600,
                i -> i / 2 + "," + i % 7 + ".5,1,w" + random.nextInt(8) + ",s" + random.nextInt(8)));

        assertThat(read.description().sensor()).isEmpty();
        assertThat(read.description().signals()).containsExactly("machine", "v");
        assertThat(read.description().notes()).noneMatch(note -> note.startsWith("warning"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sec,nanosec,v~1700000000,250000000,1~1700000005,,2   |                |                     | 0.0 1.0 | 4750.0 2.0
            time,v,lag~10,1,500~11,2,250                         | time-offset=lag | time-offset-unit=ms | 0.0 1.0 | 750.0 2.0
            time,v,lag~10,1,0.5~11,2,-0.25                       | time-offset=lag |                     | 0.0 1.0 | 250.0 2.0
            """)
    void addsAnOffsetToTheTime(String text, String option, String unit, String first, String second) {
        assertThat(Read.of(text.replace('~', '\n'), option, unit).table()).containsExactly(first, second);
    }

    @Test
    void leavesOutSequenceNumbersRatesAndLogPositions() {
        Read read = Read.of(Read.text(
                "time,device,msg_count,sample_rate,lsn,offset,position,pulse_count,v",
                200,
                i -> i / 2 + "," + "ab".charAt(i % 2) + "," + (i / 2 + i % 2 * 500) + ",1," + i * 90 + "," + i * i + ","
                        + i + "," + i * i + ",1.5"));

        assertThat(read.description().signals()).containsExactly("position", "pulse_count", "v");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ms", "uS", "Load (%FS)"})
    void keepsASignalWhoseNameOnlyResemblesBookkeeping(String name) {
        Read read = Read.of(
                Read.text("timestamp," + name + ",v", 100, i -> (1_700_000_000 + 5 * i) + "," + i % 7 + ",1.5"));

        assertThat(read.description().signals()).containsExactly(name, "v");
    }

    @Test
    void readsARoundFirstValueBelowItsName() {
        assertThat(Read.of(Read.text("value", 50, i -> i == 0 ? "25" : "20.0" + i % 7), "rate=10")
                        .rows())
                .hasSize(50);
    }

    @Test
    void prefersADevicesIdToASessions() {
        Read read = Read.of("time,session,imei,v\n0,s,a,1\n0,t,b,2\n1,s,a,3\n1,t,b,4\n");

        assertThat(read.description().sensor()).hasValue("imei");
    }

    @Test
    void joinsTwoColumnsIntoASensorsName() {
        Read read = Read.of("time,device,metric,v\n0,a,x,1\n1,b,y,2\n", "sensor=device+metric");

        assertThat(read.rows()).extracting(Row::sensor).containsExactly("a/x", "b/y");
    }

    @Test
    void warnsOfWhatItHadToGuess() {
        assertThat(Read.of("time;v\n0.01;1,201\n0.02;1,202\n").description().notes())
                .anyMatch(note -> note.contains("'1,201' is taken to set off thousands"));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 5, 10, 50})
    void findsTheRateOfRowsThatAreOutOfOrder(int reach) {
        Random random = new Random(reach);
        double[] places = IntStream.range(0, 3000)
                .mapToDouble(i -> i + random.nextDouble(reach))
                .toArray();
        List<Integer> order = IntStream.range(0, places.length)
                .boxed()
                .sorted(Comparator.comparing(i -> places[i]))
                .toList();
        String text = Read.text("time,v", order.size(), i -> order.get(i) / 100.0 + "," + order.get(i) + ".5");

        assertThat(Read.of(text).description().rateHz()).hasValue(100);
        assertThat(Read.of(text).description().clock().map(ClockEstimate::tolerance))
                .isEmpty();
        assertThat(Read.of(text, "rate=100").description().timeUnit()).isEqualTo(TimeUnit.SECONDS);
    }

    @Test
    void findsColumnsByLooseNameOrPosition() {
        Read read =
                Read.of("n,Clock (s),Accel X (g),Accel Y (g)\n4,0,1,2\n2,1,3,4\n", "time=clock", "columns=4,accel_x");

        assertThat(read.table()).containsExactly("0.0 2.0 1.0", "1000.0 4.0 3.0");
    }

    @Test
    void readsPacketsAndTaplinesOwnMessages() {
        Read read = Read.of("""
                {"sensor":"a","time":1700000000000,"values":[1,null,3],"battery":90}
                {"sensor":"a","time":1700000000030,"value":4,"flags":["edge"]}
                {"sensor":"a","time":1700000000040,"values":[5,6]}
                """);

        assertThat(read.table()).containsExactly("0.0 1.0 NaN 3.0", "30.0 4.0", "40.0 5.0 6.0");
        assertThat(read.description().rateHz()).hasValue(100);
        assertThat(read.description().notes())
                .contains("sensor: 'sensor'", "left out: 'battery' (one value a packet)", "left out: 'flags' (text)");
    }
}
