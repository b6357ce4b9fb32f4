package io.tapline.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.InvalidInputException;
import io.tapline.kafka.KafkaInput;
import io.tapline.kafka.login.PerJobSaslClients;
import io.tapline.pipeline.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoginChecksTest {
    private static final String URLS = "org.apache.kafka.sasl.oauthbearer.allowed.urls";
    private static final String OAUTH = "sasl.login.callback.handler.class: "
            + "org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginCallbackHandler";
    private static final String TOKEN_URL = "sasl.oauthbearer.token.endpoint.url: https://127.0.0.1/token";

    @TempDir
    Path folder;

    @AfterEach
    void allowNoUrl() {
        System.clearProperty(URLS);
    }

    @Test
    void namesTheFlagForATokenUrlAndKeepsThoseAlreadyAllowed() throws IOException {
        System.setProperty(URLS, "https://127.0.0.1/other");

        assertThat(read(OAUTH, TOKEN_URL).warnings())
                .singleElement()
                .asString()
                .contains("line 9", "-D" + URLS + "=https://127.0.0.1/other,https://127.0.0.1/token ");
    }

    @Test
    void saysNothingOfAUrlThatIsAllowed() throws IOException {
        System.setProperty(URLS, "https://127.0.0.1/other, https://127.0.0.1/token");

        assertThat(read(OAUTH, TOKEN_URL).warnings()).isEmpty();
    }

    @Test
    void saysNothingOfWhatOnlyAPluginOrAConfigProviderReads() throws IOException {
        assertThat(read(TOKEN_URL).warnings()).isEmpty();
        assertThat(read(
                                OAUTH,
                                "sasl.oauthbearer.token.endpoint.url: ${file:/login:url}",
                                "sasl.oauthbearer.assertion.file: ${file:/login:assertion}",
                                "sasl.login.class: ${file:/login:class}",
                                "sasl.jaas.config: ${file:/login:jaas}")
                        .warnings())
                .isEmpty();
    }

    @Test
    void namesTheFlagForTheFilesOfAnAssertion() throws IOException {
        Job job = read(
                OAUTH,
                "sasl.oauthbearer.assertion.private.key.file: /keys/key.pem",
                "sasl.oauthbearer.assertion.template.file: /keys/claims.json");

        assertThat(job.warnings())
                .singleElement()
                .asString()
                .contains("-Dorg.apache.kafka.sasl.oauthbearer.allowed.files=/keys/key.pem,/keys/claims.json ");
    }

    @Test
    void namesEachClassThatIsMissingButNoSecret() throws IOException {
        Job job = read(
                "sasl.jaas.config: example.Module required password=hunter2;",
                "sasl.client.callback.handler.class: example.Handler");

        assertThat(job.warnings()).hasSize(2).allMatch(text -> text.contains("TAPLINE_JARS"));
        assertThat(String.join("\n", job.warnings()))
                .contains("class example.Module ", "class example.Handler ")
                .doesNotContain("hunter2");
    }

    @Test
    void refusesAPluginThatCannotSeeKafka() {
        ClassLoader usual = Thread.currentThread().getContextClassLoader();
        Thread.currentThread().setContextClassLoader(new ClassLoader(usual) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                if (name.equals("example.Handler")) {
                    throw new NoClassDefFoundError("org/apache/kafka/common/security/auth/AuthenticateCallbackHandler");
                }
                return super.findClass(name);
            }
        });
        try {
            assertThatThrownBy(() -> read("sasl.client.callback.handler.class: example.Handler"))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll("line 8", "AuthenticateCallbackHandler", "not to Flink's lib/");
        } finally {
            Thread.currentThread().setContextClassLoader(usual);
        }
    }

    @Test
    void keepsTheSecurityProvidersThatAreGiven() throws IOException {
        var source = (KafkaInput) read("sasl.mechanism: OAUTHBEARER", "security.providers: example.Fips")
                .source();

        assertThat(source.topic().properties())
                .containsEntry("security.providers", "example.Fips," + PerJobSaslClients.class.getName());
    }

    /** The first property is on line 8. */
    private Job read(String... properties) throws IOException {
        String text = """
                filters: [{type: notch, rate: 1000, at: 50}]
                sink: {type: print}
                source:
                  type: kafka
                  servers: localhost:9092
                  topic: readings
                  properties:
                """ + String.join("\n", properties).indent(4);
        return JobFile.read(Files.writeString(folder.resolve("job.yaml"), text), Map.of());
    }
}
