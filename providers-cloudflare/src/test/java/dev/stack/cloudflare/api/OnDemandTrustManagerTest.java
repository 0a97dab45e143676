package dev.stack.cloudflare.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.X509ExtendedTrustManager;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares each verdict with that of Java's own trust manager, which knows every authority. */
class OnDemandTrustManagerTest {
    private static final String TRUSTED = "trusted";

    private static final HeldCertificate ROOT = authority("Root").build();
    private static final HeldCertificate OLD_ROOT = authority("Old root").build();
    private static final HeldCertificate COMPANY = authority("Company").build();
    private static final HeldCertificate UNKNOWN = authority("Unknown").build();
    private static final HeldCertificate INTERMEDIATE =
            authority("Intermediate").signedBy(ROOT).build();
    private static final List<Certificate> BUNDLED = List.of(ROOT.certificate(), OLD_ROOT.certificate());

    @TempDir
    private Path folder;

    private int completeReadings;

    static Stream<Arguments> goodChains() {
        HeldCertificate newRoot = authority("New root").signedBy(OLD_ROOT).build();
        HeldCertificate rootByUnknown =
                authority("Root").keyPair(ROOT.keyPair()).signedBy(UNKNOWN).build();
        return Stream.of(
                arguments("through an intermediate", chain(INTERMEDIATE)),
                arguments("with its root", chain(INTERMEDIATE, ROOT)),
                arguments("cross-signed by a known root", chain(newRoot)),
                arguments("cross-signed by an unknown root", chain(INTERMEDIATE, rootByUnknown)),
                arguments("out of order", chain(INTERMEDIATE, UNKNOWN, ROOT)),
                arguments("of an added authority", chain(COMPANY)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("goodChains")
    void aGoodChainPassesWithoutReadingEveryAuthority(String name, X509Certificate[] chain) throws Exception {
        assertThat(verdict(onDemand(), chain))
                .isEqualTo(verdict(complete(), chain))
                .isEqualTo(TRUSTED);
        assertThat(completeReadings).isZero();
    }

    static Stream<Arguments> badChains() {
        HeldCertificate sameName = authority("Root").build();
        HeldCertificate expired = authority("Expired")
                .validityInterval(1_000, 2_000)
                .signedBy(ROOT)
                .build();
        HeldCertificate noAuthority = server().signedBy(ROOT).build();
        return Stream.of(
                arguments("of an unknown authority", chain(UNKNOWN)),
                arguments("of an unknown authority with a known name", chain(sameName)),
                arguments("with a known root appended", chain(UNKNOWN, ROOT)),
                arguments("through an expired intermediate", chain(expired)),
                arguments("through a server's certificate", chain(noAuthority)),
                arguments("without its intermediate", alone(server().signedBy(INTERMEDIATE))),
                arguments(
                        "expired", alone(server().validityInterval(1_000, 2_000).signedBy(ROOT))),
                arguments("self-signed", alone(server())));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("badChains")
    void aBadChainIsRefusedInJavasWords(String name, X509Certificate[] chain) throws Exception {
        assertThat(verdict(onDemand(), chain))
                .isEqualTo(verdict(complete(), chain))
                .isNotEqualTo(TRUSTED);
    }

    @Test
    void anIssuerThatIsSpelledDifferentlyIsFoundInTheWholeList() throws Exception {
        HeldCertificate inCapitals = authority("ROOT").keyPair(ROOT.keyPair()).build();

        assertThat(verdict(onDemand(), alone(server().signedBy(inCapitals)))).isEqualTo(TRUSTED);
        assertThat(completeReadings).isOne();
    }

    @Test
    void onlyTheAuthorityThatAChainNamesIsParsed() throws Exception {
        assertThat(BundledAuthorities.read(store("JKS")).orElseThrow().namedBy(chain(INTERMEDIATE)))
                .containsExactly(ROOT.certificate());
    }

    @Test
    void aFileOfAnotherKindOrCutShortIsLeftToJava() throws Exception {
        byte[] whole = Files.readAllBytes(store("JKS"));

        assertThat(BundledAuthorities.read(store("PKCS12"))).isEmpty();
        assertThat(BundledAuthorities.read(folder.resolve("missing"))).isEmpty();
        for (int length = 0; length < whole.length; length++) {
            assertThat(BundledAuthorities.read(Files.write(folder.resolve("cut"), Arrays.copyOf(whole, length))))
                    .as("cut after %d bytes", length)
                    .isEmpty();
        }
    }

    @Test
    void aJavaOfTheSystemReadsItsAuthoritiesItself() {
        assertThat(BundledAuthorities.ofThisRuntime()).isEmpty();
    }

    private X509ExtendedTrustManager onDemand() throws IOException, GeneralSecurityException {
        X509ExtendedTrustManager complete = complete();
        return new OnDemandTrustManager(
                BundledAuthorities.read(store("JKS")).orElseThrow(), List.of(COMPANY.certificate()), () -> {
                    completeReadings++;
                    return complete;
                });
    }

    private static X509ExtendedTrustManager complete() throws IOException, GeneralSecurityException {
        return TrustStore.managerOf(Stream.concat(BUNDLED.stream(), Stream.of(COMPANY.certificate()))
                .toList());
    }

    private Path store(String type) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance(type);
        store.load(null, null);
        for (Certificate authority : BUNDLED) {
            store.setCertificateEntry("authority " + store.size(), authority);
        }
        try (OutputStream out = Files.newOutputStream(folder.resolve(type))) {
            store.store(out, "changeit".toCharArray());
        }
        return folder.resolve(type);
    }

    private static String verdict(X509ExtendedTrustManager manager, X509Certificate[] chain) {
        try {
            manager.checkServerTrusted(chain, "ECDHE_ECDSA");
            return TRUSTED;
        } catch (CertificateException refusal) {
            return refusal.toString();
        }
    }

    private static HeldCertificate.Builder authority(String name) {
        return new HeldCertificate.Builder().commonName(name).certificateAuthority(3);
    }

    private static HeldCertificate.Builder server() {
        return new HeldCertificate.Builder().addSubjectAlternativeName("localhost");
    }

    private static X509Certificate[] alone(HeldCertificate.Builder server) {
        return new X509Certificate[] {server.build().certificate()};
    }

    /** A server's certificate from the first issuer, followed by the certificates of all. */
    private static X509Certificate[] chain(HeldCertificate... issuers) {
        return Stream.concat(Stream.of(server().signedBy(issuers[0]).build()), Stream.of(issuers))
                .map(HeldCertificate::certificate)
                .toArray(X509Certificate[]::new);
    }
}
