package io.tapline.job;

import io.tapline.pipeline.Output;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.sinks.jdbc.Database;
import io.tapline.sinks.jdbc.JdbcOutput;
import io.tapline.sinks.jdbc.SampleTable;
import java.util.List;
import java.util.Locale;

/** Reads a sink of type {@code jdbc}. */
final class JdbcSinkKeys {
    static final List<String> KEYS = List.of("url", "table", "username", "password");

    private JdbcSinkKeys() {}

    static Output read(SinkEntry entry) {
        YamlSection keys = entry.keys();
        keys.optional("password").ifPresent(password -> password.conceal(true));
        YamlValue url = keys.required("url", "the database, such as jdbc:postgresql://localhost:5432/plant");
        if (url.text().toLowerCase(Locale.ROOT).contains("password=")) {
            url.conceal(true);
        }
        Database database = url.parse(text -> new Database(
                text,
                keys.optional("username").map(YamlValue::text).orElse(null),
                keys.optional("password").map(YamlValue::anyText).orElse(null)));
        return new JdbcOutput(
                database,
                keys.required("table", "the table to write into").parse(SampleTable::new),
                JdbcOutput.DEFAULT_BATCH_WAIT);
    }
}
