package io.tapline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The taps are 1/4, 1/2, 1/4, so that each expected value can be worked out by hand. */
class FilterCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    @Test
    void writesSensorAndTimeAsTheInputHadThem() throws IOException {
        int exit = filter("Time;Value;Device\n0,0;4;=a\n0,0;8;b\n0,5;8;=a\n0,5;8;b\n1,0;0;=a\n1,0;8;b\n");

        assertThat(exit).isZero();
        assertThat(out)
                .hasToString(
                        "Device,Time,Value\n'=a,0.0,5.0\n'=a,0.5,5.0\n'=a,1.0,2.0\nb,0.0,8.0\nb,0.5,8.0\nb,1.0,8.0\n");
        assertThat(err.toString()).contains("semicolons", "sensor: 'Device'", "rate: 2 Hz", "6 rows in, 6 out");
    }

    @Test
    void accountsForEachSample() throws IOException {
        Path rejects = folder.resolve("rejects.jsonl");
        Path summary = folder.resolve("summary.json");

        filter("time,v\n0,0\n1,4\n2,ERR\n3,12\n3,99\n5,20\nTotal,36\n", "--rejects", rejects, "--summary", summary);

        assertThat(out).hasToString("time,v\n0,1.0\n1,4.0\n2,\n3,12.0\n5,19.0\n");
        ObjectMapper json = new ObjectMapper();
        assertThat(json.readerFor(JsonNode.class)
                        .<JsonNode>readValues(rejects.toFile())
                        .readAll())
                .extracting(reject ->
                        reject.get("line") + " " + reject.get("reason").asText())
                .containsExactlyInAnyOrder("4 invalid-value", "6 duplicate", "8 malformed");
        JsonNode totals = json.readTree(summary.toFile());
        assertThat(Stream.of("/rate", "/rowsIn", "/samplesIn", "/samplesOut", "/gaps", "/fills", "/rejects/duplicate"))
                .extracting(path -> totals.at(path).asInt())
                .containsExactly(1, 7, 6, 4, 1, 2, 1);
    }

    @Test
    void givesEachSampleOfAPacketItsOwnRowAndTime() throws IOException {
        filter("{\"t\":1700000000,\"x\":[4,8]}\n{\"t\":1700000000.5,\"x\":[0,0]}\n", "--decimate", 3);

        assertThat(out).hasToString("t,x\n1700000000,5.0\n1700000000.75,0.0\n");
    }

    @Test
    void keepsALoneMissingValueFromLookingLikeAnEmptyLine() throws IOException {
        filter("4\nNaN\n4\n", "--rate", 1);

        assertThat(out).hasToString("column 1\n4.0\n\"\"\n4.0\n");
    }

    @Test
    void writesAReport() throws IOException {
        Path page = folder.resolve("page.html");

        assertThat(filter("time,level\n0,1\n1,2\n2,3\n", "--report", page)).isZero();
        assertThat(page).content().contains("\"title\":\"level\"", "3 samples");
    }

    @Test
    void putsAnUnevenRecordingOnTheGridThatItOffers() throws IOException {
        String ramp = rows("time,v", 300, i -> i * i % 7 + 10 * i + i * i / 9 + "," + (i * i % 7 + 10 * i + i * i / 9));

        assertThat(filter(ramp)).isEqualTo(2);
        assertThat(out).hasToString("");
        Matcher advice =
                Pattern.compile("--grid linear --rate \\S+ --max-fill \\S+").matcher(err.toString());
        assertThat(advice.find()).isTrue();
        assertThat(filter(ramp, (Object[]) advice.group().split(" "))).isZero();
        assertThat(out.toString().lines().skip(2).limit(100))
                .allMatch(row ->
                        Math.abs(Double.parseDouble(row.split(",")[0]) - Double.parseDouble(row.split(",")[1])) < 1e-9);
    }

    @Test
    void writesNothingWhenTheRateChangesLate() throws IOException {
        assertThat(filter(rows(
                        "time_ms,v", 30_000, i -> 30 * Math.min(i, 25_000) + 10 * Math.max(0, i - 25_000) + "," + i)))
                .isEqualTo(2);
        assertThat(err.toString()).contains("from line 25003", "--grid linear --rate 100 ");
        assertThat(out).hasToString("");
    }

    @Test
    void neverHandsBackItsInput() throws IOException {
        assertThat(filter(rows("time_s,v", 20, i -> i + "," + i), "--rate", 1000))
                .isEqualTo(2);
        assertThat(err.toString()).contains("alone between gaps");
    }

    @Test
    void givesEachSensorOfALargeFleetItsOwnRows() throws IOException {
        filter(rows("sensor,time_s,v", 300_000, i -> "s" + i % 100 + "," + i / 100 + "," + i));

        assertThat(out.toString().lines().skip(1).filter(row -> !row.matches(".*,(0|2999),.*")))
                .containsExactlyElementsOf(IntStream.range(0, 100)
                        .boxed()
                        .flatMap(sensor -> IntStream.range(1, 2999)
                                .mapToObj(at -> "s" + sensor + "," + at + "," + (100.0 * at + sensor)))
                        .toList());
    }

    @Test
    void appliesAJobsRulesByTheJobsNames() throws IOException {
        Path job = Files.writeString(folder.resolve("job.yaml"), """
                source: {type: file, path: elsewhere, sensor-name: tank, skip: 1, fields: {values: [a, b, c]}}
                filters:
                  - {sensors: tank/a, rate: 1, type: median, window: 3}
                  - {sensors: tank/b, rate: 1, stages: [{type: average, window: 3}, {type: rms, window: 1}]}
                """);
        Path input =
                Files.writeString(folder.resolve("in.csv"), "1,2\ntime,a,b,c,d\n0,1,-3,5,0\n1,9,-6,5,0\n2,2,-9,5,0\n");
        Path page = folder.resolve("page.html");

        assertThat(run("filter", "--rules", job, input, "--report", page)).isZero();
        assertThat(out).hasToString("time,a,b,c\n0,1.0,4.0,\n1,2.0,6.0,\n2,2.0,8.0,\n");
        assertThat(err.toString()).contains("3 no-filter", "'tank/c'");
        assertThat(page).content().contains("tank/b: Stage 2");
        assertThat(run("filter", "--rules", job, input, "--window", 5)).isEqualTo(2);
    }

    @Test
    void readsADumpByItsKafkaSourcesFieldsAndKeepsTheSpacesInNames() throws IOException {
        int exit = applyToDump("fields: {sensor: meta.tag, time: at, values: level}, time-unit: s", "a ", """
                {"id":"x","meta":{"tag":"a "},"time":70,"at":0,"level":1,"volts":5}
                {"id":"x","meta":{"tag":"a "},"time":80,"at":1,"level":9,"volts":4}
                {"id":"x","meta":{"tag":"a "},"time":90,"at":2,"level":2,"volts":6}
                """);

        assertThat(exit).as(err.toString()).isZero();
        assertThat(out).hasToString("meta.tag,at,level\na ,0,1.0\na ,1,2.0\na ,2,2.0\n");
    }

    @Test
    void readsADumpOfBatchesWithTheirQuality() throws IOException {
        applyToDump("fields: {sensor: '*.id', time: '*.t', values: '*.v', quality: '*.q', good: [1]}", "a", """
                [{"id":"a","t":0,"v":1,"q":1},{"id":"a","t":1000,"v":9,"q":1}]
                []
                [{"id":"a","t":2000,"v":2,"q":1},{"id":"a","t":3000,"v":99,"q":0}]
                """);

        assertThat(out).hasToString("sensor,time,value\na,0,1.0\na,1000,2.0\na,2000,2.0\n");
        assertThat(err.toString()).contains("1 invalid-value");
    }

    @Test
    void readsADumpOfLineProtocol() throws IOException {
        applyToDump("format: influx, time-unit: s", "fan/rpm", "fan rpm=1 0\nfan rpm=9 1\nfan rpm=2 2\n");

        assertThat(out).hasToString("sensor,time,value\nfan/rpm,0,1.0\nfan/rpm,1,2.0\nfan/rpm,2,2.0\n");
    }

    @Test
    void saysWhatADumpLacks() throws IOException {
        applyToDump("format: avro, fields: {sensor: $key, time: t, values: v}", "dump", """
                {"t":0,"v":1,"w":7}
                {"t":1000,"v":9,"w":5}
                {"t":2000,"v":2,"w":6}
                """);

        assertThat(out).hasToString("t,v\n0,1.0\n1000,2.0\n2000,2.0\n");
        assertThat(err.toString()).contains("a dump lacks the source's $key");
    }

    @Test
    void appliesAKafkaJobsRulesToARecordingThatIsNoDump() throws IOException {
        applyToDump("fields: {sensor: id, time: at, values: level}", "dump", "time,v\n0,1\n1,9\n2,2\n");

        assertThat(out).hasToString("time,v\n0,1.0\n1,2.0\n2,2.0\n");
        assertThat(err.toString()).contains("its 'fields' do not apply");
    }

    @Test
    void resamplesATimeOfSeveralColumnsIntoOne() throws IOException {
        Path input = Files.writeString(
                folder.resolve("in.csv"), rows("date,time,v", 50, i -> "2024-07-13,12:" + (10 + i) + ",5"));

        assertThat(run("filter", "resample", "--to", "1/20min", "--time-zone", "Europe/Berlin", input))
                .isZero();
        assertThat(out.toString())
                .matches("time,v\n2024-07-13T12:20:00\\+02:00,[45]\\S+\n2024-07-13T12:40:00\\+02:00,[45]\\S+\n");
    }

    @Test
    void writesAndReadsWav() throws IOException {
        Path wav = folder.resolve("out.wav");

        assertThat(filter("a,b\n0,1\n0.5,1\n0,-1\n", "--rate", 8000, "-o", wav)).isZero();
        assertThat(run("filter", "median", "--window", 1, wav)).isZero();
        assertThat(out).hasToString("channel 1,channel 2\n0.125,1.0\n0.25,0.5\n0.125,-0.5\n");
        assertThat(filter("time,a\n0,1\n1,1\n2,1\n4,1\n", "-o", wav)).isEqualTo(2);
        assertThat(err.toString()).contains("rate: 8000 Hz", "hole at the time 4");
    }

    @Test
    void takesADashOnlyForTheCsv() throws IOException {
        assertThat(filter("time,v\n0,1\n1,2\n", "--summary", "-")).isEqualTo(2);
        assertThat(err.toString()).contains("--summary takes a file");
    }

    @Test
    void refusesToReplaceItsInputEvenThroughALink() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("link.csv"), Path.of("in.csv"));

        assertThat(filter("time,v\n0,1\n1,2\n", "-o", link)).isEqualTo(2);
        assertThat(err.toString()).contains("is the input");
        assertThat(link).hasContent("time,v\n0,1\n1,2\n");
    }

    @Test
    void leavesAnOlderOutputAloneWhenItFailsLate() throws IOException {
        Path output = Files.writeString(folder.resolve("out.csv"), "older");
        String rows = IntStream.range(0, 30_000).mapToObj(i -> i + ";7\n").collect(Collectors.joining());

        assertThat(filter("time;v\n" + rows + "30000;1,234\n", "-o", output, "--rejects", folder.resolve("r")))
                .isEqualTo(2);
        assertThat(output).hasContent("older");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in.csv", "out.csv");
    }

    @Test
    void namesTheFlagForASecondFile() throws IOException {
        assertThat(filter("time,v\n0,1\n1,2\n", "out.csv")).isEqualTo(2);
        assertThat(err.toString()).contains("out.csv", "put -o before it");
    }

    @Test
    void failsWhenNothingIsLeft() throws IOException {
        assertThat(filter("time,v\n0,1\n1,2\n", "--valid-range", "5,6")).isEqualTo(2);
        assertThat(err.toString()).contains("2 invalid-value", "all samples were rejected");
    }

    @Test
    void warnsOfAJumpFromTheEncodingUntilItsFlagRemovesIt() throws IOException {
        String meter = rows("time,v", 40, i -> i + "," + (i < 20 ? 500 + 4 * i : 4 * (i - 19)));
        String unsigned = rows("time,v", 40, i -> i + "," + ((78 - 4 * i) & 0xFFFF));
        filter(meter);
        filter(unsigned);
        assertThat(err.toString())
                .containsPattern("line 22.*--counter")
                .containsPattern("line 22.*--wrap -32768,32768");

        err.getBuffer().setLength(0);
        filter(meter, "--counter");
        filter(unsigned, "--wrap", "-32768,32768");
        assertThat(err.toString()).doesNotContain("warning");
        assertThat(out.toString()).contains("\n19,576.0\n20,580.0\n", "\n19,2.0\n20,-2.0\n");
    }

    @Test
    void warnsOfAQuaternionThatFlipsButNotOfSquareWaves() throws IOException {
        filter(rows("time,a,b,c,d", 40, i -> i + (i / 10 % 2 == 0 ? ",0.5" : ",-0.5").repeat(4)));
        assertThat(err.toString()).doesNotContain("warning");

        filter(rows("time,heat,w,x,y,z", 40, i -> {
            int sign = i < 20 ? 1 : -1;
            return i + ",21.5," + sign * Math.cos(i / 50.0) + ",0,0," + sign * Math.sin(i / 50.0);
        }));
        assertThat(err.toString()).contains("'w' to 'z' all change their sign on line 22");
    }

    private int filter(String recording, Object... flags) throws IOException {
        Path input = Files.writeString(folder.resolve("in.csv"), recording);
        return run(Stream.concat(Stream.of("filter", "taps", "--taps", "0.25,0.5,0.25", input), Stream.of(flags))
                .toArray());
    }

    private int applyToDump(String sourceKeys, String sensor, String dump) throws IOException {
        Path job = Files.writeString(folder.resolve("job.yaml"), """
                source: {type: kafka, servers: "${UNSET_SERVERS}", topic: readings, %s}
                filters: [{sensors: "%s", rate: 1, type: median, window: 3}]
                """.formatted(sourceKeys, sensor));
        return run("filter", "--rules", job, Files.writeString(folder.resolve("dump.txt"), dump));
    }

    private static String rows(String header, int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    private int run(Object... args) {
        return Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(Stream.of(args).map(String::valueOf).toArray(String[]::new));
    }
}
