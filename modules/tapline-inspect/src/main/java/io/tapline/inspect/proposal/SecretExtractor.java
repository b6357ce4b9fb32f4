package io.tapline.inspect.proposal;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.SaslConfigs;

/** Keeps secrets out of the job file, by writing a reference to an environment variable in place of each. */
public final class SecretExtractor {
    private static final Pattern SECRET_KEY = Pattern.compile("(?i)pass|pwd|secret|token|credential|jaas|auth|key");
    private static final Pattern LOGIN_IN_URL = Pattern.compile("://[^\\s@]*[^\\s@:]@");
    private static final Pattern REFERENCE = Pattern.compile("\\$\\{(?![^}]*:-)[^}]*}");

    /**
     * Matches a JAAS option that must be kept secret, which is any with a value except the user's name or client id.
     */
    private static final Pattern OPEN_OPTION =
            Pattern.compile("\\b(?!(?i:username|clientId)\\b)\\w+\\s*=\\s*(\"[^\"]|'[^']|[^\"'\\s;])");

    private final Map<String, String> variables = new TreeMap<>();

    /** The environment variables that stand for secrets, with their values. */
    public Map<String, String> variables() {
        return variables;
    }

    /** A secret becomes a variable named after {@code prefix} and its key. */
    public Map<String, Object> of(String prefix, Map<String, String> given) {
        Map<String, Object> properties = new LinkedHashMap<>();
        given.forEach((key, value) -> {
            String variable = (prefix + "_" + key).toUpperCase(Locale.ROOT).replaceAll("\\W", "_");
            boolean secret = isSecret(key, value);
            if (secret) {
                variables.put(variable, value);
            }
            properties.put(key, new YamlWriter.Template(secret ? "${" + variable + "}" : located(key, value)));
        });
        return properties;
    }

    /**
     * Whether the sink needs this property too. Those that only consumers or producers know, such as the group id, are
     * not shared.
     */
    static boolean concernsConnection(String key) {
        return AdminClientConfig.configNames().contains(key)
                || !(ConsumerConfig.configNames().contains(key)
                        || ProducerConfig.configNames().contains(key));
    }

    static boolean isSecret(String key, String value) {
        ConfigDef.ConfigKey known = ConsumerConfig.configDef().configKeys().get(key);
        boolean sensitive = known == null ? SECRET_KEY.matcher(key).find() && !isFile(key) : known.type.isSensitive();
        String open = REFERENCE.matcher(value).replaceAll("");
        if (key.equals(SaslConfigs.SASL_JAAS_CONFIG)) {
            return OPEN_OPTION.matcher(open).find();
        }
        return sensitive ? !open.isBlank() : LOGIN_IN_URL.matcher(open).find();
    }

    /** Makes the path of a key store or a certificate absolute, since the job may be run from another folder. */
    static String located(String key, String value) {
        return isFile(key) && !value.isBlank() && !value.contains("${")
                ? Path.of(value).toAbsolutePath().toString()
                : value;
    }

    private static boolean isFile(String key) {
        return key.endsWith("store.location") || key.equals("certificate") || key.equals("keystore");
    }

    /** Returns {@code outer} with the {@link #variables} added. */
    public Map<String, String> environment(Map<String, String> outer) {
        Map<String, String> all = new HashMap<>(outer);
        all.putAll(variables);
        return all;
    }
}
