package io.tapline.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** One state of a page in the style of {@link HtmlReport}, whose script asks for the next about once a second. */
public final class LivePage {
    /** The path at which the page asks for {@link #json}. */
    public static final String STATE_PATH = "/state.json";

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Map<String, String> RESOURCES = Map.of(
            "/", "live.html",
            "/live.js", "live.js",
            "/charts.js", "charts.js",
            "/report.css", "report.css",
            "/uplot.js", HtmlReport.UPLOT + "dist/uPlot.iife.min.js",
            "/uplot.css", HtmlReport.UPLOT + "dist/uPlot.min.css");

    /** One of the page's fixed files. */
    public record Asset(String mediaType, String text) {}

    record Sensor(
            String title, String note, List<String> notices, List<FilterDescription.Fact> facts, List<Chart> charts) {}

    record State(String title, List<String> notices, List<Sensor> sensors) {}

    private final UnaryOperator<String> mask;
    private final State state;

    /** Every text passes through {@code mask} before it is shown. */
    public LivePage(String title, List<String> notices, UnaryOperator<String> mask) {
        this.mask = mask;
        state = new State(mask.apply(title), notices.stream().map(mask).toList(), new ArrayList<>());
    }

    /** Returns the file that the page expects at this path of its server, if there is one. */
    public static Optional<Asset> asset(String path) throws IOException {
        String name = RESOURCES.get(path);
        if (name == null) {
            return Optional.empty();
        }
        String ending = name.substring(name.lastIndexOf('.') + 1);
        return Optional.of(
                new Asset("text/" + (ending.equals("js") ? "javascript" : ending), HtmlReport.resource(name)));
    }

    /** Adds a sensor's section. Its facts are shown in the map's order. */
    public void add(
            String title, String note, List<String> notices, Map<String, String> facts, List<LiveCharts> plots) {
        state.sensors.add(new Sensor(
                mask.apply(title),
                mask.apply(note),
                notices.stream().map(mask).toList(),
                facts.entrySet().stream()
                        .map(fact -> new FilterDescription.Fact(fact.getKey(), mask.apply(fact.getValue())))
                        .toList(),
                plots.stream()
                        .flatMap(charts -> charts.thinned().stream())
                        .map(this::masked)
                        .toList()));
    }

    public byte[] json() throws IOException {
        return JSON.writeValueAsBytes(state);
    }

    private Chart masked(Chart chart) {
        return LiveCharts.redrawn(chart, mask.apply(chart.title()), chart.x(), chart.lines());
    }
}
