package io.tapline.inspect.proposal;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.lines.TextEncoding;
import io.tapline.kafka.KafkaTopic;
import io.tapline.text.Text;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.provider.FileConfigProvider;

/**
 * A Kafka client's properties file. The job leaves the secrets in that file, and reads them through Kafka's
 * FileConfigProvider.
 */
public final class ClientPropertiesFile {
    private static final String PROVIDERS = "config.providers";
    private static final String SERVERS = AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG;

    private final Path file;
    private final Map<String, String> values = new TreeMap<>();

    /** Each key as the provider sees it: the first may have a byte order mark. */
    private final Map<String, String> spellings = new HashMap<>();

    public ClientPropertiesFile(Path file) {
        this.file = file.toAbsolutePath().normalize();
        Properties given = load(file);
        for (String spelling : given.stringPropertyNames()) {
            String key = TextEncoding.withoutByteOrderMarks(spelling);
            // Behind the mark, Java takes a comment or an empty line for a key.
            if (!key.matches("|[#!].*")) {
                values.put(key, given.getProperty(spelling).strip());
                spellings.put(key, spelling);
            }
        }
        Optional.ofNullable(values.get(SaslConfigs.SASL_JAAS_CONFIG)).ifPresent(KafkaTopic::checkLogin);
    }

    public Optional<String> servers() {
        return Optional.ofNullable(values.get(SERVERS));
    }

    /** Returns the properties that concern the connection, with a reference to the file in place of each secret. */
    public Map<String, Object> properties() {
        Map<String, String> kept = new TreeMap<>(values);
        kept.keySet().removeIf(key -> key.equals(SERVERS) || !SecretExtractor.concernsConnection(key));
        Map<String, Object> properties = new LinkedHashMap<>();
        kept.forEach((key, value) -> properties.put(
                key,
                new YamlWriter.Template(
                        SecretExtractor.isSecret(key, value)
                                ? "${login:" + file + ":" + spellings.get(key) + "}"
                                : SecretExtractor.located(key, value))));
        if (kept.entrySet().stream().anyMatch(entry -> SecretExtractor.isSecret(entry.getKey(), entry.getValue()))) {
            properties.put(PROVIDERS, values.containsKey(PROVIDERS) ? values.get(PROVIDERS) + ",login" : "login");
            properties.put(PROVIDERS + ".login.class", FileConfigProvider.class.getName());
        }
        return properties;
    }

    private static Properties load(Path file) {
        Properties given = new Properties();
        try (Reader in = Files.newBufferedReader(file)) {
            given.load(in);
            return given;
        } catch (IOException | IllegalArgumentException e) {
            throw new InvalidInputException("--properties " + Text.printable(file.toString()) + ": "
                    + (Files.exists(file) ? "this cannot be read as lines of key=value in UTF-8" : "no such file"));
        }
    }
}
