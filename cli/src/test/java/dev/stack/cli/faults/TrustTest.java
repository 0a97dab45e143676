package dev.stack.cli.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsExchange;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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
            new HeldCertificate.Builder().certificateAuthority(1).build();
    private static final String NO_ROWS = quoted("{'success':true,'result':[]}");

    @AutoClose
    private final MockWebServer server = new MockWebServer();

    @BeforeEach
    void serveOverTls() throws IOException {
        server.useHttps(holding(forLoopback(AUTHORITY)).sslSocketFactory());
        server.setDispatcher(new Dispatcher() {
            @Override
            public MockResponse dispatch(RecordedRequest request) {
                return new MockResponse.Builder().body(NO_ROWS).build();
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
        server.useHttps(holding(bad.build()).sslSocketFactory());
        trustAuthority();

        Instant before = cloudflare.time.now();

        project.plan().fails("SSL_CERT_FILE");

        assertThat(cloudflare.time.now())
                .as("the clock, which any pause before a retry moves on")
                .isEqualTo(before);
    }

    @Test
    void aChainIsFollowedThroughACrossSignedRoot() {
        HeldCertificate newRoot = new HeldCertificate.Builder()
                .certificateAuthority(0)
                .signedBy(AUTHORITY)
                .build();
        server.useHttps(holding(forLoopback(newRoot), newRoot.certificate()).sslSocketFactory());

        project.plan().fails("SSL_CERT_FILE");
        trustAuthority().plan().succeeds();
    }

    @Test
    void theFirstRequestsShareOneConnectionAndNoneIsSentToOpenIt() throws InterruptedException {
        trustAuthority().plan().succeeds();

        assertThat(server.getRequestCount()).isGreaterThan(1);
        for (int left = server.getRequestCount(); left > 0; left--) {
            RecordedRequest request = server.takeRequest();
            assertThat(request.getConnectionIndex()).isZero();
            assertThat(request.getTarget()).startsWith(FakeCloudflare.ACCOUNT_PATH);
        }
    }

    @Test
    void aServerWithTls12AndHttp1Works() throws IOException {
        HttpsServer old = HttpsServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        old.setHttpsConfigurator(
                new HttpsConfigurator(holding(forLoopback(AUTHORITY)).sslContext()) {
                    @Override
                    public void configure(HttpsParameters parameters) {
                        parameters.setProtocols(new String[] {"TLSv1.2"});
                    }
                });
        Set<String> versions = ConcurrentHashMap.newKeySet();
        old.createContext("/", exchange -> {
            versions.add(((HttpsExchange) exchange).getSSLSession().getProtocol());
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(NO_ROWS.getBytes(UTF_8));
            exchange.close();
        });
        old.start();
        try {
            project.set(
                    "CLOUDFLARE_BASE_URL",
                    "https://127.0.0.1:" + old.getAddress().getPort() + "/client/v4");

            project.plan().fails("SSL_CERT_FILE");
            trustAuthority().plan().succeeds();
        } finally {
            old.stop(0);
        }

        assertThat(versions).containsExactly("TLSv1.2");
    }

    @Test
    void behindAProxyTheServerIsVerifiedToo() throws IOException {
        try (TunnelProxy proxy = new TunnelProxy(server.getPort())) {
            project.set("HTTPS_PROXY", proxy.url());

            project.plan().fails("SSL_CERT_FILE");
            assertThat(server.getRequestCount()).isZero();
            int before = proxy.tunnels();

            trustAuthority().plan().succeeds();
            assertThat(proxy.tunnels()).isGreaterThan(before);
        }
    }

    private Project trustAuthority() {
        return project.set("SSL_CERT_FILE", folder.resolve("ca.pem").toString());
    }

    private static HeldCertificate forLoopback(HeldCertificate issuer) {
        return new HeldCertificate.Builder()
                .addSubjectAlternativeName("127.0.0.1")
                .signedBy(issuer)
                .build();
    }

    private static HandshakeCertificates holding(HeldCertificate own, X509Certificate... issuers) {
        return new HandshakeCertificates.Builder().heldCertificate(own, issuers).build();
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
