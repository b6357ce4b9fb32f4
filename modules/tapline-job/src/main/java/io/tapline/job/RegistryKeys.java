package io.tapline.job;

import io.tapline.messages.registry.RegistrySettings;
import io.tapline.messages.registry.TlsSettings;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.text.Units;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a source's {@code registry} section, and registers its passwords so that no message shows them. */
final class RegistryKeys {
    private RegistryKeys() {}

    static RegistrySettings read(YamlSection keys) {
        keys.allowOnly(
                "url", "username", "password", "token", "certificate", "keystore", "keystore-password", "retry-for");
        Stream.of("password", "token", "keystore-password")
                .flatMap(key -> keys.optional(key).stream())
                .forEach(secret -> secret.conceal(true));
        YamlValue place = keys.required("url", "the registry's address, such as http://localhost:8081");
        List<URI> urls = place.texts().stream()
                .flatMap(text -> Stream.of(text.split(",", -1)))
                .map(text -> place.blame(() -> RegistrySettings.url(text)))
                .toList();
        return new RegistrySettings(
                urls,
                authorization(keys),
                tls(keys),
                keys.optional("retry-for")
                        .map(value -> value.parse(Units::duration))
                        .orElse(RegistrySettings.DEFAULT_PATIENCE));
    }

    private static @Nullable String authorization(YamlSection keys) {
        Optional<YamlValue> token = keys.optional("token");
        if (token.isPresent()) {
            keys.refuse(List.of("username", "password"), "give 'username' and 'password', or 'token', not both");
            return token.get().parse(RegistrySettings::bearer);
        }
        if (keys.optional("username").isEmpty() && keys.optional("password").isEmpty()) {
            return null;
        }
        return RegistrySettings.basic(
                keys.required("username", "who logs in with the password").text(),
                keys.required("password", "that of the username").anyText());
    }

    private static TlsSettings tls(YamlSection keys) {
        TlsSettings trusting = keys.optional("certificate")
                .map(file -> {
                    byte[] certificates = file.fileContent();
                    return file.blame(() -> TlsSettings.DEFAULT.trusting(certificates));
                })
                .orElse(TlsSettings.DEFAULT);
        Optional<YamlValue> file = keys.optional("keystore");
        if (file.isEmpty()) {
            keys.refuse(List.of("keystore-password"), "there is no 'keystore' for it");
            return trusting;
        }
        byte[] store = file.get().fileContent();
        String password =
                keys.optional("keystore-password").map(YamlValue::anyText).orElse("");
        return file.get().blame(() -> trusting.presenting(store, password));
    }
}
