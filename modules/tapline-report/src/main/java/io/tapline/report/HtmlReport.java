package io.tapline.report;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tapline.design.FirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.signal.Stages;
import io.tapline.signal.internal.rules.StageList;
import io.tapline.signal.internal.rules.StagesHandle;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.StageResponse;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.io.BufferedWriter;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes one HTML page that needs no network: its script, styles and data are all inside. */
public final class HtmlReport {
    /** The most signals that a page shows. Callers need not trace more. */
    public static final int MOST_TRACES = 12;

    static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{([a-z-]+)}}");
    private static final Map<String, String> RESOURCES = Map.of(
            "uplot-license",
            UPLOT + "LICENSE",
            "uplot-css",
            UPLOT + "dist/uPlot.min.css",
            "uplot-js",
            UPLOT + "dist/uPlot.iife.min.js",
            "css",
            "report.css",
            "charts-js",
            "charts.js",
            "js",
            "report.js");

    record Section(String title, String note, @Nullable FilterDescription summary, List<Chart> charts) {
        Section(String title, String note, List<Chart> charts) {
            this(title, note, null, charts);
        }
    }

    record Page(String title, List<String> notices, FilterDescription summary, List<Section> sections) {}

    private HtmlReport() {}

    /** Writes the filter's responses, and each of the first {@link #MOST_TRACES} signals before and after. */
    public static void write(Path file, String title, FirFilter filter, List<SignalTrace> traces) {
        write(file, title, Map.of("*", StagesHandle.listOf(Stages.of(filter))), filter.warnings(), traces);
    }

    /** The same for any chains of stages, each under its pattern of sensors. Each linear filter in them gets its responses. */
    public static void write(
            Path file, String title, Map<String, StageList> chains, List<String> warnings, List<SignalTrace> traces) {
        List<String> notices = new ArrayList<>(warnings);
        if (traces.size() > MOST_TRACES) {
            notices.add("Only the first " + MOST_TRACES + " signals are shown.");
        }
        List<Section> sections = new ArrayList<>(
                traces.stream().limit(MOST_TRACES).map(SignalTrace::section).toList());
        List<FilterDescription.Fact> stages = new ArrayList<>();
        List<Section> filters = new ArrayList<>();
        byLabel(chains).forEach((rule, chain) -> {
            for (int i = 0; i < chain.stages().size(); i++) {
                Stage stage = chain.stages().get(i);
                String name = rule + "Stage " + (i + 1)
                        + (chain.rateBefore(i) > 0 ? ", at " + Units.hertz(chain.rateBefore(i)) : "");
                stages.add(new FilterDescription.Fact(name, stage.describe()));
                StageResponse.of(stage)
                        .ifPresent(response -> filters.add(new Section(
                                name,
                                response.measurement().isPresent() ? "The specification's limits are drawn in red" : "",
                                FilterDescription.of(stage, response),
                                FilterCharts.of(response))));
            }
            if (chain.stages().isEmpty() && chain.outputs().isEmpty()) {
                stages.add(new FilterDescription.Fact(rule + "No stages", "the stream is only repaired"));
            }
        });
        FilterDescription summary = new FilterDescription(stages, List.of());
        if (stages.size() == 1 && filters.size() == 1) {
            Section only = filters.remove(0);
            summary = Objects.requireNonNull(only.summary);
            sections.add(new Section("Filter", only.note, only.charts));
        }
        sections.addAll(filters);
        save(file, new Page(Text.printable(title), notices, summary, sections));
    }

    /** Each rule's own stages and then its outputs, under the words that go before their stages' names. */
    static Map<String, StageList> byLabel(Map<String, StageList> rules) {
        Map<String, StageList> chains = new LinkedHashMap<>();
        rules.forEach((sensors, rule) -> {
            String label = rules.size() == 1 ? "" : Text.printable(sensors) + ": ";
            chains.put(label, rule);
            rule.outputs().forEach((name, chain) -> chains.put(label + "Output " + Text.printable(name) + ": ", chain));
        });
        return chains;
    }

    static void save(Path file, Page page) {
        try (Writer out = new BufferedWriter(
                new OutputStreamWriter(new FileOutputStream(file.toFile()), StandardCharsets.UTF_8))) {
            writeHtml(page, out);
        } catch (FileNotFoundException e) {
            throw new InvalidInputException("cannot write the report: " + e.getMessage(), e);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write the report " + file + ": " + e.getMessage(), e);
        }
    }

    /** The data can run to tens of megabytes, so the page is never held as one text. */
    private static void writeHtml(Page page, Writer out) throws IOException {
        String template = resource("report.html");
        Matcher placeholder = PLACEHOLDER.matcher(template);
        int written = 0;
        while (placeholder.find()) {
            out.append(template, written, placeholder.start());
            written = placeholder.end();
            if (placeholder.group(1).equals("data")) {
                new ObjectMapper()
                        .writer(new ScriptEscapes())
                        .without(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                        .writeValue(out, page);
            } else {
                out.write(resource(Objects.requireNonNull(RESOURCES.get(placeholder.group(1)))));
            }
        }
        out.append(template, written, template.length());
    }

    /** Users' text reaches the page only inside the JSON, where no {@code <} is left to open or close an element. */
    private static final class ScriptEscapes extends CharacterEscapes {
        private static final long serialVersionUID = 1L;

        @Override
        public int[] getEscapeCodesForAscii() {
            int[] codes = standardAsciiEscapesForJSON();
            codes['<'] = ESCAPE_CUSTOM;
            return codes;
        }

        @Override
        public @Nullable SerializableString getEscapeSequence(int character) {
            return character == '<' ? new SerializedString("\\u003c") : null;
        }
    }

    static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(HtmlReport.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
