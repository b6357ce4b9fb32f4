package io.tapline.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.tapline.design.FilterSpec;
import io.tapline.design.FirFilter;
import io.tapline.design.Measurement;
import io.tapline.signal.internal.response.FilterResponse;
import io.tapline.signal.internal.response.PassBandDelay;
import io.tapline.signal.internal.stages.Stage;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;

/** The output of {@code design --format json}. Every key of a kind of filter is always there, and null where it does not apply. */
final class DesignJson {
    private DesignJson() {}

    static void print(Stage stage, FilterResponse response, PrintWriter out) throws IOException {
        Optional<Measurement> measured = response.measurement();
        try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
            json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET).useDefaultPrettyPrinter();
            json.writeStartObject();
            writeNumber(json, "rateHz", response.rateHz());
            if (stage.filter().isPresent()) {
                writeDesign(json, stage.filter().get());
            }
            if (stage.recursiveFilter().isPresent()) {
                writeNumber(json, "order", stage.recursiveFilter().get().order());
                writeNumber(json, "settlingSamples", (double)
                        stage.recursiveFilter().get().settlingSamples());
            }
            double worst = PassBandDelay.of(response).worstSamples();
            writeNumber(json, "worstDelaySamples", worst);
            writeNumber(json, "worstDelaySeconds", worst / response.rateHz());
            writeNumber(
                    json,
                    "attenuationDb",
                    measured.map(Measurement::attenuationDb).orElse(Double.NaN));
            writeNumber(json, "rippleDb", measured.map(Measurement::rippleDb).orElse(Double.NaN));
            json.writePOJOField(
                    "meetsSpec", measured.map(Measurement::meetsSpec).orElse(null));
            json.writeArrayFieldStart("bands");
            for (Measurement.BandResult result :
                    measured.map(Measurement::bands).orElse(List.of())) {
                writeBand(json, result);
            }
            json.writeEndArray();
            writeCoefficients(json, stage);
            json.writeEndObject();
        }
        out.println();
    }

    private static void writeDesign(JsonGenerator json, FirFilter filter) throws IOException {
        Optional<FilterSpec> spec = filter.spec();
        json.writeStringField(
                "method", spec.map(asked -> asked.method().toString()).orElse(null));
        json.writeStringField(
                "phase", spec.map(asked -> asked.phase().toString()).orElse(null));
        writeNumber(json, "length", filter.length());
        writeNumber(json, "beta", filter.beta().orElse(Double.NaN));
        writeNumber(json, "delaySamples", filter.delaySamples());
        writeNumber(json, "delaySeconds", filter.delaySamples() / filter.rateHz());
    }

    private static void writeCoefficients(JsonGenerator json, Stage stage) throws IOException {
        if (stage.filter().isPresent()) {
            double[] taps = stage.filter().get().taps();
            json.writeFieldName("taps");
            json.writeArray(taps, 0, taps.length);
        }
        if (stage.recursiveFilter().isPresent()) {
            json.writeArrayFieldStart("sos");
            for (double[] row : stage.recursiveFilter().get().sections()) {
                json.writeArray(row, 0, row.length);
            }
            json.writeEndArray();
        }
    }

    private static void writeBand(JsonGenerator json, Measurement.BandResult result) throws IOException {
        json.writeStartObject();
        json.writeStringField("type", result.band().passes() ? "pass" : "stop");
        writeNumber(json, "fromHz", result.band().fromHz());
        writeNumber(json, "toHz", result.band().toHz());
        writeNumber(json, "askedDb", result.askedDb());
        writeNumber(json, "achievedDb", result.achievedDb());
        json.writeBooleanField("met", result.isMet());
        json.writeEndObject();
    }

    private static void writeNumber(JsonGenerator json, String key, double value) throws IOException {
        if (!Double.isFinite(value)) {
            json.writeNullField(key);
        } else if (value == (long) value) {
            json.writeNumberField(key, (long) value);
        } else {
            json.writeNumberField(key, value);
        }
    }
}
