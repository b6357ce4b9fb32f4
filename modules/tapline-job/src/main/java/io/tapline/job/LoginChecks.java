package io.tapline.job;

import io.tapline.rules.yaml.YamlValue;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginCallbackHandler;

/**
 * Warns if this JVM lacks something that a Kafka client's properties need, such as a plugin's jar or a system property
 * for OAuth. It is no error, because the job file may be meant for a cluster that has it.
 */
final class LoginChecks {
    private static final String ALLOWED = "org.apache.kafka.sasl.oauthbearer.allowed.";
    private static final String MANUAL = "; see docs/logins.md";
    private static final Pattern LOGIN_MODULE = Pattern.compile("\\s*([\\w.$]+)\\s");
    private static final List<String> OAUTH_FILES = List.of(
            SaslConfigs.SASL_OAUTHBEARER_ASSERTION_FILE,
            SaslConfigs.SASL_OAUTHBEARER_ASSERTION_PRIVATE_KEY_FILE,
            SaslConfigs.SASL_OAUTHBEARER_ASSERTION_TEMPLATE_FILE);

    private LoginChecks() {}

    /** {@code places} gives the position of each property in the job file. */
    static void run(Map<String, String> properties, Map<String, YamlValue> places, ConfigDef client) {
        places.forEach((key, place) -> {
            String text = properties.getOrDefault(key, "");
            ConfigDef.ConfigKey known = client.configKeys().get(key);
            Matcher module = LOGIN_MODULE.matcher(text);
            if (key.equals(SaslConfigs.SASL_JAAS_CONFIG) && module.lookingAt()) {
                findClass(module.group(1), place);
            } else if (known != null && known.type == ConfigDef.Type.CLASS && !isFilledInLater(text)) {
                findClass(text.strip(), place);
            }
        });
        // Only Kafka's own handler applies the allow-lists. Another one may read the same properties without them.
        if (OAuthBearerLoginCallbackHandler.class
                .getName()
                .equals(properties.get(SaslConfigs.SASL_LOGIN_CALLBACK_HANDLER_CLASS))) {
            YamlValue url = places.get(SaslConfigs.SASL_OAUTHBEARER_TOKEN_ENDPOINT_URL);
            if (url != null && !isFilledInLater(url.anyText())) {
                checkAllowed("urls", List.of(url.anyText()), url);
            }
            checkFiles(places);
        }
    }

    private static void findClass(String name, YamlValue place) {
        try {
            Class.forName(name, false, Thread.currentThread().getContextClassLoader());
        } catch (ClassNotFoundException e) {
            place.warn("there is no class " + name + " here; for tapline, set TAPLINE_JARS to the folder of its jar,"
                    + " and for a cluster, add that jar to tapline-job.jar" + MANUAL);
        } catch (LinkageError e) {
            throw place.error("the class " + name + " cannot be loaded (" + e + "); give it the jars that it needs,"
                    + " and on a cluster add them all to tapline-job.jar, not to Flink's lib/" + MANUAL);
        }
    }

    private static void checkFiles(Map<String, YamlValue> places) {
        List<YamlValue> files = OAUTH_FILES.stream()
                .map(places::get)
                .filter(file -> file != null && !isFilledInLater(file.anyText()))
                .toList();
        if (!files.isEmpty()) {
            List<String> paths = files.stream()
                    .map(file -> new File(file.anyText().strip()).getAbsolutePath())
                    .toList();
            checkAllowed("files", paths, files.get(0));
        }
    }

    /**
     * Kafka reads its allow-lists only from system properties, so that a job cannot widen what a cluster's owner has
     * allowed.
     */
    private static void checkAllowed(String kind, List<String> wanted, YamlValue place) {
        List<String> allowed = Arrays.stream(
                        System.getProperty(ALLOWED + kind, "").split(","))
                .map(String::strip)
                .filter(entry -> !entry.isEmpty())
                .toList();
        List<String> needed =
                Stream.concat(allowed.stream(), wanted.stream()).distinct().toList();
        if (!allowed.containsAll(needed)) {
            place.warn("Kafka will refuse this unless Java starts with -D" + ALLOWED + kind + "="
                    + String.join(",", needed) + " (in TAPLINE_OPTS, or in each of a cluster's JVMs)" + MANUAL);
        }
    }

    /** Kafka's config providers replace ${provider:...} when a client starts. */
    private static boolean isFilledInLater(String text) {
        return text.contains("${");
    }
}
