package io.tapline.kafka.login;

import java.security.Provider;
import java.util.Map;
import javax.security.auth.callback.CallbackHandler;
import javax.security.sasl.SaslClient;
import javax.security.sasl.SaslClientFactory;
import javax.security.sasl.SaslException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.SecurityConfig;
import org.apache.kafka.common.security.auth.SecurityProviderCreator;
import org.jspecify.annotations.Nullable;

/**
 * Gives each job the SASL clients of its own copy of kafka-clients.
 *
 * <p>Flink loads a job's jar anew for each submission, and twice in an application's job manager. But Kafka registers
 * its OAuth and SCRAM clients with the JVM, where the first copy stays for good. That copy refuses the callback handlers
 * of all later ones, and cannot load more classes once its job has ended. The provider here is asked before Kafka's,
 * and takes the client from the class loader of the handler.
 *
 * <p>Kafka creates this class by its name in {@code security.providers}, on each machine that logs in.
 */
public final class PerJobSaslClients implements SecurityProviderCreator {
    /** Adds this class to a client's properties, if they choose a SASL mechanism. */
    public static void addTo(Map<String, String> properties) {
        if (properties.containsKey(SaslConfigs.SASL_MECHANISM)) {
            properties.merge(
                    SecurityConfig.SECURITY_PROVIDERS_CONFIG,
                    PerJobSaslClients.class.getName(),
                    (given, ours) -> given.isBlank() ? ours : given + "," + ours);
        }
    }

    @Override
    public Provider getProvider() {
        return new SaslProvider();
    }

    /**
     * The provider outlives the class loader of the job that registers it, and can load no class after that. So it
     * creates all its services at once, and they use only classes of the JDK.
     */
    private static final class SaslProvider extends Provider {
        private static final long serialVersionUID = 1;

        SaslProvider() {
            super("Tapline SASL clients", "1", "Kafka's SASL clients, from the class loader of each job");
            String scram = "scram.internals.ScramSaslClient$ScramSaslClientFactory";
            String oauth = "oauthbearer.internals.OAuthBearerSaslClient$OAuthBearerSaslClientFactory";
            putService(new Mechanism(this, "SCRAM-SHA-256", scram));
            putService(new Mechanism(this, "SCRAM-SHA-512", scram));
            putService(new Mechanism(this, "OAUTHBEARER", oauth));
        }
    }

    private static final class Mechanism extends Provider.Service implements SaslClientFactory {
        private static final String KAFKA = "org.apache.kafka.common.security.";

        Mechanism(Provider provider, String name, String kafkaFactory) {
            super(provider, "SaslClientFactory", name, KAFKA + kafkaFactory, null, null);
        }

        @Override
        public SaslClientFactory newInstance(@Nullable Object unused) {
            return this;
        }

        @Override
        public String[] getMechanismNames(@Nullable Map<String, ?> policy) {
            return new String[] {getAlgorithm()};
        }

        /**
         * Returns null for a request that is not Kafka's, which passes it on to the next provider. Other libraries in
         * the JVM use these mechanisms too.
         */
        @Override
        public @Nullable SaslClient createSaslClient(
                String[] mechanisms,
                @Nullable String user,
                String protocol,
                String server,
                @Nullable Map<String, ?> settings,
                @Nullable CallbackHandler handler)
                throws SaslException {
            if (handler == null) {
                return null;
            }
            ClassLoader job = handler.getClass().getClassLoader();
            try {
                if (!Class.forName(KAFKA + "auth.AuthenticateCallbackHandler", false, job)
                        .isInstance(handler)) {
                    return null;
                }
                return Class.forName(getClassName(), true, job)
                        .asSubclass(SaslClientFactory.class)
                        .getConstructor()
                        .newInstance()
                        .createSaslClient(mechanisms, user, protocol, server, settings, handler);
            } catch (ClassNotFoundException e) {
                return null;
            } catch (ReflectiveOperationException e) {
                throw new SaslException("cannot create " + getClassName(), e);
            }
        }
    }
}
