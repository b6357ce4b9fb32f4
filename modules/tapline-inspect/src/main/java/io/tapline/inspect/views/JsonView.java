package io.tapline.inspect.views;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tapline.inspect.Inspection;
import io.tapline.inspect.conditions.Condition;
import io.tapline.inspect.findings.ClockFindings;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.inspect.findings.ValueFindings;
import io.tapline.inspect.proposal.ProposedRule;
import io.tapline.inspect.proposal.ProposedSetting;
import io.tapline.text.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;

/** Writes an inspection as JSON, for {@code --format json}. */
public final class JsonView {
    private static final ObjectMapper JSON = new ObjectMapper().disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);

    private JsonView() {}

    public static void write(Inspection inspection, PrintWriter out) throws IOException {
        Map<String, Object> source = inspection.input().source();
        ObjectNode root = JSON.createObjectNode()
                .put("messages", inspection.input().readings().messages());
        for (String key : List.of("format", "time-unit", "fields")) {
            root.putPOJO(key, source.get(key));
        }
        root.putPOJO("keyed", source.containsKey("topic") ? !source.containsKey("keyed") : null);
        // The sensors are converted one at a time, since a JSON tree of 60,000 would take much of the heap.
        Iterable<ObjectNode> sensors = () -> inspection.sensors().stream()
                .map(sensor -> sensor(sensor, inspection.conditions().in(sensor)))
                .iterator();
        root.putPOJO("sensors", sensors);
        ArrayNode rules = root.putArray("rules");
        inspection.proposals().forEach(proposal -> rules.add(rule(proposal)));
        ObjectNode rejects = root.putObject("rejects");
        inspection.rejects().forEach((reason, count) -> rejects.put(reason.word(), count));
        root.putPOJO("doubts", inspection.warnings());
        JSON.writerWithDefaultPrettyPrinter().writeValue(out, root);
        out.println();
    }

    private static ObjectNode sensor(SensorFindings sensor, List<Condition> conditions) {
        ClockFindings clock = sensor.clock();
        ValueFindings values = sensor.values();
        return JSON.createObjectNode()
                .put("sensor", sensor.sensor())
                .put("samples", sensor.samples())
                .put(
                        "rate",
                        clock == null || !sensor.hasKnownRate()
                                ? null
                                : Double.valueOf(Text.rounded(clock.rateHz(), 9)))
                .put(
                        "clock",
                        sensor.provenClock().map(proven -> proven.kind().word()).orElse(null))
                .put("gaps", sensor.gaps())
                .put("disorder", sensor.disorder())
                .put("repeats", sensor.repeats())
                .put("missing", sensor.missing())
                .put("fills", values.sentinels().count())
                .putPOJO("fill-values", values.sentinels().values())
                .put("spikes", values.spikes().count())
                .putPOJO(
                        "tones",
                        values.tones().stream()
                                .map(tone -> Double.valueOf(Text.rounded(tone.hz(), 5)))
                                .toList())
                .put("state", values.isState())
                .putPOJO(
                        "conditions",
                        conditions.stream()
                                .map(condition -> JSON.createObjectNode()
                                        .put("name", condition.name())
                                        .put("evidence", condition.evidence()))
                                .toList());
    }

    private static ObjectNode rule(ProposedRule proposal) {
        return JSON.createObjectNode()
                .putPOJO("sensors", proposal.patterns())
                .put("count", proposal.sensors().size())
                .putPOJO("options", settings(proposal.options()))
                .putPOJO("stages", settings(proposal.stages()))
                .putPOJO(
                        "offers",
                        proposal.offers().stream()
                                .map(offer -> setting(offer.setting()).putPOJO("rule", offer.rule()))
                                .toList());
    }

    private static List<ObjectNode> settings(List<ProposedSetting> settings) {
        return settings.stream().map(JsonView::setting).toList();
    }

    private static ObjectNode setting(ProposedSetting setting) {
        return JSON.<ObjectNode>valueToTree(setting.keys()).put("evidence", setting.evidence());
    }
}
