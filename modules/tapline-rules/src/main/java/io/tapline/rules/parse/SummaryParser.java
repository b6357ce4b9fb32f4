package io.tapline.rules.parse;

import io.tapline.design.InvalidInputException;
import io.tapline.design.internal.ParameterException;
import io.tapline.signal.Stages;
import io.tapline.signal.Summary;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the keys of a summary. Each of its {@link #BANDS} is one text, {@code NAME=FROM:TO}. */
public final class SummaryParser {
    public static final String BANDS = "bands";

    private static final Pattern BAND = Pattern.compile("(?s)(.*)=([^=:]+):([^=:]+)");

    private SummaryParser() {}

    static Stages parse(Stages chain, StageParser.Keys keys) {
        Parameters given = keys.words().require("every", "a duration such as 1s, or the word segment");
        Summary summary = given.one("every", text -> text.strip().equalsIgnoreCase("segment"))
                ? Summary.everySegment()
                : Summary.every(given.one("every", SummaryParser::window));
        for (String figure : given.values().getOrDefault("take", List.of())) {
            summary = summary.take(Parameters.choice("take", figure, List.of(Summary.Figure.values())));
        }
        for (String text : given.values().getOrDefault(BANDS, List.of())) {
            Matcher band = BAND.matcher(text);
            if (!band.matches()) {
                throw new ParameterException(BANDS, "a band is written NAME=FROM:TO, but one is " + Text.quoted(text));
            }
            summary = summary.band(
                    band.group(1),
                    Parameters.parsed(BANDS, band.group(2), Units::frequencyHz),
                    Parameters.parsed(BANDS, band.group(3), Units::frequencyHz));
        }
        return chain.summary(summary);
    }

    private static Duration window(String text) {
        try {
            return Units.duration(text);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(e.getMessage() + "; for one result for each burst, write segment");
        }
    }
}
