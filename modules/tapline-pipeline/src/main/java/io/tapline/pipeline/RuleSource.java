package io.tapline.pipeline;

import io.tapline.flink.internal.RuleFeed;
import io.tapline.signal.FilterRules;
import java.io.IOException;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A place from which a running job takes new rules, such as a control topic. */
public interface RuleSource {
    /** Describes the place to the user in one line, without any password. */
    String describe();

    /**
     * Reads the newest valid rules, and adds the operators that follow further ones.
     *
     * @param fallback the rules that apply while there are none
     * @param follows false for a job that ends by itself, which a source of rules would keep from doing so
     */
    RuleFeed addTo(StreamExecutionEnvironment env, FilterRules fallback, boolean follows) throws IOException;
}
