package io.tapline.rules.parse;

import io.tapline.design.internal.ParameterException;
import io.tapline.signal.Stages;
import io.tapline.text.Units;
import java.time.Duration;

/** Reads the keys of the stages that are made for plant tags. */
final class TagStageParser {
    private TagStageParser() {}

    static Stages smooth(Stages chain, StageParser.Keys keys) {
        Parameters given = keys.words().require("lag", "a duration such as 30s, or a number of samples");
        return given.one("lag", Units::isNumber)
                ? chain.smooth(given.one("lag", Units::number))
                : chain.smooth(given.one("lag", Units::duration));
    }

    static Stages scale(Stages chain, StageParser.Keys keys) {
        Parameters given = keys.words();
        if (!given.has("from") && !given.has("to")) {
            return chain.scale(given.number("gain", 1), given.number("offset", 0));
        }
        if (given.has("gain") || given.has("offset")) {
            throw new ParameterException(
                    given.has("gain") ? "gain" : "offset", "give either gain and offset, or from and to, not a mix");
        }
        double[] from = given.require("from", "the two input values that become those of 'to'")
                .range("from");
        double[] to = given.require("to", "the two output values that those of 'from' become")
                .range("to");
        return chain.scale(from[0], from[1], to[0], to[1]);
    }

    static Stages stuck(Stages chain, StageParser.Keys keys) {
        return chain.stuck(after(keys), keys.words().number("within", 0));
    }

    static Stages silent(Stages chain, StageParser.Keys keys) {
        return chain.silent(after(keys));
    }

    private static Duration after(StageParser.Keys keys) {
        return keys.words()
                .require("after", "the time after which it gives 1, such as 5min")
                .one("after", Units::duration);
    }

    static Stages deadband(Stages chain, StageParser.Keys keys) {
        Parameters given = keys.words().require("change", "the least change that is emitted");
        double change = given.one("change", Units::number);
        return given.has("at-least-every")
                ? chain.deadband(change, given.one("at-least-every", Units::duration))
                : chain.deadband(change);
    }
}
