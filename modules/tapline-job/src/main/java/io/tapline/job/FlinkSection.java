package io.tapline.job;

import io.tapline.flink.internal.SensorLimit;
import io.tapline.flink.internal.records.RecordPipeline;
import io.tapline.pipeline.RootCause;
import io.tapline.rules.yaml.SpellingHints;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.signal.internal.records.RecordRules;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.GlobalConfiguration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.state.StateBackendLoader;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.DynamicCodeLoadingException;

/**
 * Reads the {@code flink} section. It accepts any option, but checks the common ones, so that an error can name their
 * line.
 */
final class FlinkSection {
    private static final List<Class<?>> COMMON = List.of(
            CheckpointingOptions.class,
            CoreOptions.class,
            ExecutionOptions.class,
            PipelineOptions.class,
            RecordPipeline.class,
            RestOptions.class,
            SensorLimit.class,
            RestartStrategyOptions.class,
            StateBackendOptions.class,
            StateRecoveryOptions.class,
            TaskManagerOptions.class);

    private FlinkSection() {}

    static void read(YamlSection section, Configuration into) {
        Map<String, ConfigOption<?>> common = commonOptions();
        section.flattened().forEach((key, value) -> {
            if (key.equals(CheckpointingOptions.CHECKPOINTS_DIRECTORY.key())) {
                throw value.error("set this as 'dir' in the 'checkpoints' section");
            }
            String text = value.isList() ? String.join(";", value.texts()) : value.anyText();
            value.conceal(GlobalConfiguration.isSensitive(key) && !value.isList());
            ConfigOption<?> option = common.get(key);
            if (option != null) {
                check(option, text, value);
            } else {
                SpellingHints.slipFor(key, common.keySet())
                        .ifPresent(near -> value.warn("Flink may not know this option; did you mean '" + near + "'?"));
            }
            into.setString(key, text);
        });
    }

    private static void check(ConfigOption<?> option, String text, YamlValue place) {
        Configuration alone = Configuration.fromMap(Map.of(option.key(), text));
        try {
            alone.get(option);
            new StreamExecutionEnvironment().configure(alone);
            if (option.equals(StateBackendOptions.STATE_BACKEND)) {
                StateBackendLoader.loadStateBackendFromConfig(alone, FlinkSection.class.getClassLoader(), null);
            }
        } catch (DynamicCodeLoadingException e) {
            throw place.error("there is no such state backend; take hashmap or rocksdb");
        } catch (NumberFormatException | IOException e) {
            throw place.error(RootCause.message(e));
        } catch (RuntimeException e) {
            throw place.error("Flink refuses this value: " + RootCause.message(e));
        }
        place.blame(() ->
                RecordRules.checkLimit(alone.get(RecordPipeline.MAX_WAITING).getBytes()));
    }

    private static Map<String, ConfigOption<?>> commonOptions() {
        Map<String, ConfigOption<?>> options = new HashMap<>();
        for (Class<?> holder : COMMON) {
            for (var field : holder.getFields()) {
                try {
                    if (field.get(null) instanceof ConfigOption<?> option) {
                        options.put(option.key(), option);
                    }
                } catch (IllegalAccessException e) {
                    throw new LinkageError("a public field of " + holder + " cannot be read", e);
                }
            }
        }
        return options;
    }
}
