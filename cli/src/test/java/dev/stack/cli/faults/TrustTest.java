package dev.stack.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Instant;
import mockwebserver3.Dispatcher;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A server on loopback whose certificate comes from a company's own authority. Java's trust store is a property of the process. */
@Isolated
class TrustTest extends OnChat {
    private static final String STORE = "javax.net.ssl.trustStore";
    private static final HeldCertificate AUTHORITY =
            new HeldCertificate.Builder().certificateAuthority(0).build();

    @AutoClose
    private final MockWebServer server = new MockWebServer();

    @BeforeEach
    void serveOverTls() throws IOException {
        HeldCertificate own = new HeldCertificate.Builder()
                .addSubjectAlternativeName("127.0.0.1")
                .signedBy(AUTHORITY)
                .build();
        server.useHttps(
                new HandshakeCertificates.Builder().heldCertificate(own).build().sslSocketFactory());
        server.setDispatcher(new Dispatcher() {
            @Override
            public MockResponse dispatch(RecordedRequest request) {
                return new MockResponse.Builder()
                        .body(quoted("{'success':true,'result':[]}"))
                        .build();
            }
        });
        server.start(InetAddress.getByName("127.0.0.1"), 0);
        project.set("CLOUDFLARE_BASE_URL", "https://127.0.0.1:" + server.getPort() + "/client/v4");
    }

    @ParameterizedTest
    @ValueSource(strings = {"SSL_CERT_FILE", "NODE_EXTRA_CA_CERTS"})
    void anAuthorityInEitherVariableIsTrusted(String variable) {
        project.plan().fails("SSL_CERT_FILE");
        String other = new HeldCertificate.Builder().build().certificatePem();
        project.write("ca.pem", "# Ours\n" + other + AUTHORITY.privateKeyPkcs8Pem() + AUTHORITY.certificatePem());

        project.set(variable, folder.resolve("ca.pem").toString()).plan().succeeds();
    }

    @ParameterizedTest
    @ValueSource(strings = {"missing.pem", "stack.yaml", "empty.pem", "."})
    void aFileThatCannotBeUsedIsNamed(String name) {
        String file = folder.resolve(name).toString();

        project.write("empty.pem", "").set("SSL_CERT_FILE", file).plan().fails("SSL_CERT_FILE names " + file);
    }

    @ParameterizedTest
    @ValueSource(strings = {"untrusted", "expired", "for another host"})
    void aBadCertificateIsNotRetried(String fault) {
        HeldCertificate.Builder bad = new HeldCertificate.Builder()
                .addSubjectAlternativeName(fault.equals("for another host") ? "other.invalid" : "127.0.0.1")
                .signedBy(fault.equals("untrusted") ? null : AUTHORITY);
        if (fault.equals("expired")) {
            bad.validityInterval(1_000, 2_000);
        }
        server.useHttps(new HandshakeCertificates.Builder()
                .heldCertificate(bad.build())
                .build()
                .sslSocketFactory());
        project.set("SSL_CERT_FILE", folder.resolve("ca.pem").toString());

        Instant before = cloudflare.time.now();

        project.plan().fails("SSL_CERT_FILE");

        assertThat(cloudflare.time.now())
                .as("the clock, which any pause before a retry moves on")
                .isEqualTo(before);
    }

    @BeforeEach
    void writeStores() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        store.setCertificateEntry("ours", AUTHORITY.certificate());
        try (OutputStream out = Files.newOutputStream(folder.resolve("ca.p12"))) {
            store.store(out, "changeit".toCharArray());
        }
        project.write("ca.pem", AUTHORITY.certificatePem());
    }

    @AfterEach
    void forgetStore() {
        System.clearProperty(STORE);
        System.clearProperty(STORE + "Password");
    }

    @ParameterizedTest
    @CsvSource({
        "missing.p12, '', there is no such file",
        "ca.pem, '', it is not a JKS or PKCS12 file",
        "ca.p12, '', without its password",
        "ca.p12, mistyped, its password is wrong"
    })
    void aStoreThatCannotBeUsedIsNamed(String name, String password, String why) {
        use(name, password);

        project.plan().fails("the trust store " + folder.resolve(name) + " cannot be used", why, "SSL_CERT_FILE");
        assertThat(server.getRequestCount()).isZero();
    }

    @Test
    void aStoreWithItsPasswordIsTaken() {
        use("ca.p12", "changeit");

        project.plan().succeeds();
    }

    private void use(String name, String password) {
        System.setProperty(STORE, folder.resolve(name).toString());
        System.setProperty(STORE + "Password", password);
    }
}
