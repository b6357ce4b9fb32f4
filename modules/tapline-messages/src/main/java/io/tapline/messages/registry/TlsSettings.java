package io.tapline.messages.registry;

import io.tapline.design.InvalidInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * The trusted certificates and the client certificate. It holds the files' contents, so task managers need no files.
 */
public final class TlsSettings implements Serializable {
    /** The JVM's own settings. */
    public static final TlsSettings DEFAULT = new TlsSettings(null, null, "");

    private static final long serialVersionUID = 1L;

    private final byte @Nullable [] certificates;
    private final byte @Nullable [] keystore;
    private final String password;

    private TlsSettings(byte @Nullable [] certificates, byte @Nullable [] keystore, String password) {
        this.certificates = certificates;
        this.keystore = keystore;
        this.password = password;
    }

    /** Trusts only these certificates, given in PEM or DER. */
    public TlsSettings trusting(byte[] trusted) {
        trustManagers(trusted);
        return new TlsSettings(trusted, keystore, password);
    }

    /** Shows the certificate in a PKCS #12 or JKS store to a server that asks for one. */
    public TlsSettings presenting(byte[] store, String storePassword) {
        keyManagers(store, storePassword);
        return new TlsSettings(certificates, store, storePassword);
    }

    SSLContext context() {
        try {
            if (certificates == null && keystore == null) {
                return SSLContext.getDefault();
            }
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(
                    keystore == null ? null : keyManagers(keystore, password),
                    certificates == null ? null : trustManagers(certificates),
                    null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JVM has no TLS", e);
        }
    }

    private static TrustManager[] trustManagers(byte[] trusted) {
        String rule = "not a file of certificates in PEM, which starts with -----BEGIN CERTIFICATE-----";
        try {
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(null, null);
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(new ByteArrayInputStream(trusted))) {
                store.setCertificateEntry("trusted-" + store.size(), certificate);
            }
            if (store.size() == 0) {
                throw new InvalidInputException(rule);
            }
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init(store);
            return factory.getTrustManagers();
        } catch (GeneralSecurityException | IOException e) {
            throw new InvalidInputException(rule, e);
        }
    }

    private static KeyManager[] keyManagers(byte[] bytes, String password) {
        try {
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(new ByteArrayInputStream(bytes), password.toCharArray());
            KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            factory.init(store, password.toCharArray());
            return factory.getKeyManagers();
        } catch (GeneralSecurityException | IOException e) {
            throw new InvalidInputException("not a PKCS #12 or JKS keystore, or its password is another", e);
        }
    }
}
