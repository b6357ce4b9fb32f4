package example;

import java.util.List;
import java.util.Map;
import javax.security.auth.Subject;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.CallbackHandler;
import javax.security.auth.callback.NameCallback;
import javax.security.auth.callback.PasswordCallback;
import javax.security.auth.login.AppConfigurationEntry;
import javax.security.auth.spi.LoginModule;
import org.apache.kafka.common.security.auth.AuthenticateCallbackHandler;

/**
 * A login plugin in the usual two parts: a JAAS module, and a handler that implements an interface of kafka-clients.
 * Its password is its badge, backwards. The tests compile it into a jar, so that it is on no class path by itself.
 */
public final class BadgeLogin implements LoginModule {
    @Override
    public void initialize(Subject subject, CallbackHandler handler, Map<String, ?> state, Map<String, ?> options) {}

    @Override
    public boolean login() {
        return true;
    }

    @Override
    public boolean commit() {
        return true;
    }

    @Override
    public boolean abort() {
        return false;
    }

    @Override
    public boolean logout() {
        return true;
    }

    public static final class Handler implements AuthenticateCallbackHandler {
        private String badge = "";

        @Override
        public void configure(Map<String, ?> settings, String mechanism, List<AppConfigurationEntry> modules) {
            badge = (String) modules.get(0).getOptions().get("badge");
        }

        @Override
        public void handle(Callback[] questions) {
            for (Callback question : questions) {
                if (question instanceof NameCallback name) {
                    name.setName(badge);
                } else if (question instanceof PasswordCallback password) {
                    password.setPassword(new StringBuilder(badge).reverse().toString().toCharArray());
                }
            }
        }

        @Override
        public void close() {}
    }
}
