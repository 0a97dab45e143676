package dev.stack.cli.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import dev.stack.cli.fixtures.Shell;
import dev.stack.cloudflare.sandbox.Sandbox;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import mockwebserver3.Dispatcher;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The archive that holds its own Java. */
@InRuntimeBuild
class RuntimeIT {
    private static Path home;
    private static Path stack;
    private Shell shell;

    /** With new file times, at a path that a URL would have to escape. */
    @BeforeAll
    static void unpack(@TempDir Path folder) throws IOException {
        Shell shell = new Shell(folder);
        stack = Dist.unpack(Dist.runtimeArchive(), shell, "my tools");
        home = folder.resolve("my tools");
        shell.sh("find 'my tools' -exec touch -t 202001010000 {} +").succeeds();
    }

    @BeforeEach
    void goWhereThereIsNoJava(@TempDir Path folder) throws IOException {
        shell = new Shell(folder).set("JAVA_HOME", "/no/such/jdk").set("OPENAI_API_KEY", Project.OPENAI_KEY);
        shell.set("STACK_CLASS_DATA", "").write("stack.yaml", Project.CHAT);
    }

    @Test
    void itSpeaksTlsToAServerWithAnEllipticCurveKey() throws IOException, GeneralSecurityException {
        HeldCertificate held = forHost("127.0.0.1").ecdsa256().build();
        try (MockWebServer server = serve(held)) {
            shell.run(stack, "plan").fails("certification path", "SSL_CERT_FILE");
            assertThat(server.getRequestCount()).isZero();

            writeStore(shell.folder.resolve("trusted.jks"), held);
            shell.set("STACK_JAVA_OPTS", "-Djavax.net.ssl.trustStore=trusted.jks");
            assertThat(shell.run(stack, "plan", "--format", "json").succeeds().changes())
                    .contains("create openai");
            assertThat(server.getRequestCount()).isPositive();
        }
    }

    /** On Linux, Conscrypt makes the keys and checks the signatures, so the tests of the jar prove nothing here. */
    @ParameterizedTest
    @CsvSource({"TLSv1.3, x25519", "TLSv1.3, secp256r1", "TLSv1.3, secp384r1", "TLSv1.2, secp256r1"})
    void itAcceptsOnlyAServerThatProvesItsName(String protocol, String curve) throws IOException {
        HeldCertificate root = authority().build();
        HeldCertificate issuer = authority().commonName("issuer").signedBy(root).build();
        HeldCertificate good = forHost("127.0.0.1").signedBy(issuer).build();
        shell.write("root.pem", root.certificatePem());
        shell.set("SSL_CERT_FILE", "root.pem")
                .set(
                        "STACK_JAVA_OPTS",
                        "-Djdk.tls.client.protocols=%s -Djdk.tls.namedGroups=%s".formatted(protocol, curve));

        try (MockWebServer server = serve(good, issuer.certificate())) {
            assertThat(shell.run(stack, "plan").succeeds().err()).isEmpty();
            assertThat(server.getRequestCount()).isPositive();
        }
        HeldCertificate sameNameOtherKey = authority().commonName("issuer").build();
        for (HeldCertificate bad : List.of(
                forHost("other.invalid").signedBy(issuer).build(),
                forHost("127.0.0.1")
                        .signedBy(issuer)
                        .validityInterval(1_000, 2_000)
                        .build(),
                forHost("127.0.0.1").signedBy(sameNameOtherKey).build())) {
            assertRefused(bad, issuer, "SSL_CERT_FILE");
        }
        HeldCertificate withoutItsKey = new HeldCertificate(sameNameOtherKey.keyPair(), good.certificate());
        assertRefused(withoutItsKey, issuer, "signature");
    }

    private void assertRefused(HeldCertificate own, HeldCertificate issuer, String text) throws IOException {
        try (MockWebServer server = serve(own, issuer.certificate())) {
            shell.run(stack, "plan").fails(text);
            assertThat(server.getRequestCount()).isZero();
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    @EnabledForJreRange(minVersion = 25)
    void javaComputesItsTableOnlyWhereConscryptCannotBeLoaded() throws IOException {
        Path copy = Dist.unpack(Dist.runtimeArchive(), shell, "copy");
        HeldCertificate held = forHost("127.0.0.1").build();
        shell.write("own.pem", held.certificatePem());
        shell.set("SSL_CERT_FILE", "own.pem").set("STACK_JAVA_OPTS", "-Xlog:class+init:file=initialized");
        String table = "Initializing 'sun/security/ec/ECOperations$Secp256R1GeneratorMontgomeryMultiplier'";
        try (MockWebServer server = serve(held)) {
            shell.run(copy, "plan").succeeds();
            assertThat(shell.read("initialized")).doesNotContain(table);

            shell.sh("rm copy/runtime/lib/libconscrypt*").succeeds();
            assertThat(shell.run(copy, "plan").succeeds().err()).isEmpty();
            assertThat(shell.read("initialized")).contains(table);
            assertThat(server.getRequestCount()).isPositive();
        }
    }

    @Test
    void itTrustsThePublicAuthorities() throws IOException, GeneralSecurityException {
        File authorities = home.resolve("runtime/lib/security/cacerts").toFile();

        assertThat(KeyStore.getInstance(authorities, (char[]) null).size()).isGreaterThan(50);
    }

    @Test
    void itsFirstRunComesFromTheCacheAndMakesNothing() throws IOException {
        shell.set("STACK_JAVA_OPTS", "-Xlog:class+load:file=loaded");
        try (FakeCloudflare cloudflare = new FakeCloudflare()) {
            shell.environment.putAll(cloudflare.environment());
            assertThat(shell.run(stack, "plan").succeeds().err()).isEmpty();
        }

        assertThat(shell.read("loaded"))
                .contains("dev.stack.cli.Main source: shared objects file", "picocli.CommandLine source: shared");
        assertThat(shell.read("loaded").lines())
                .filteredOn(line -> line.contains("jrt:/dev.stack"))
                .hasSizeLessThan(20);
        assertThat(shell.run("find", home, "-newer", stack).out()).isEmpty();
        assertThat(shell.folder.resolve("home")).doesNotExist();
    }

    @Test
    void itKeepsTheVersionAndTheServiceThatLogs() {
        assertThat(shell.run(stack, "--version")).isEqualTo(Dist.VERSION_ALONE);
        assertThat(shell.run(stack, "apply", "--sandbox", "--yes", "-v")
                        .succeeds()
                        .all())
                .contains("chat-dev/openai", "DEBUG stack - POST")
                .doesNotContain("SLF4J");
    }

    /** The training shows that no module is missing for what it runs. These use other libraries and resources. */
    @Test
    void itAnswersAsTheJarDoes() {
        shell.run(stack, "apply", "--sandbox", "--yes").succeeds();
        for (String line : List.of(
                "schema", "--help", "completion bash", "import chat-dev --stack again --sandbox", "doctor --sandbox")) {
            shell.set("STACK", stack)
                    .set("JAVA", System.getProperty("java.home") + "/bin/java")
                    .set("JAR", Dist.JAR);
            assertThat(shell.sh("\"$STACK\" " + line)).isEqualTo(shell.sh("\"$JAVA\" -jar \"$JAR\" " + line));
        }
    }

    @Test
    void theLibraryForConditionsWorksAndIsLoadedOnlyForThem() throws IOException {
        String policy =
                "    policies:\n      pro: {actor: 'company:all', action: no-limit, condition: \"%s\"}\n  openai:";
        shell.set("STACK_JAVA_OPTS", "-Xlog:class+load:file=loaded")
                .run(stack, "plan", "--sandbox")
                .succeeds();
        assertThat(shell.read("loaded")).doesNotContain("dev.cel.");

        shell.write("stack.yaml", Project.CHAT.replace("  openai:", policy.formatted("metadata.plan in ['pro']")));
        assertThat(shell.run(stack, "apply", "--sandbox", "--yes").succeeds().err())
                .doesNotContain("WARNING");
        assertThat(shell.read("loaded")).contains("dev.cel.");
        shell.write("stack.yaml", Project.CHAT.replace("  openai:", policy.formatted("metadata.plan in [")));
        assertThat(shell.run(stack, "validate").all()).contains("condition").doesNotContain("internal error");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-XX:+UseG1GC",
                "-XX:+UseZGC",
                "-Xshare:off",
                "-Xmx40g",
                "--add-opens=java.base/java.io=ALL-UNNAMED"
            })
    void optionsThatMayRuleOutTheCacheChangeNoResult(String option) {
        assertThat(shell.set("STACK_JAVA_OPTS", option).run(stack, "--version")).isEqualTo(Dist.VERSION_ALONE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rm \"$cache\"",
                "rm \"$cache.cksum\"",
                "dd if=/dev/null of=\"$cache\" bs=1024 seek=9000",
                "dd if=/dev/zero of=\"$cache\" bs=1024 seek=2000 count=2000 conv=notrunc"
            })
    void aDamagedCacheIsLeftAside(String damage) {
        shell.set("TOOLS", home).sh("""
                        cp -R "$TOOLS/bin" "$TOOLS/lib" . && ln -s "$TOOLS/runtime" . && chmod u+w lib/*
                        cache=$(echo lib/stack.???)
                        """ + damage).succeeds();

        Result plan = shell.run("bin/stack", "plan", "--sandbox", "--format", "json");
        shell.run("rm", "runtime");

        assertThat(plan.succeeds().changes()).contains("create openai");
        assertThat(plan.err()).startsWith("The sandbox is empty.").hasLineCount(1);
    }

    @Test
    void whatTheReleaseWorkflowPicksIsWhatTheActionRuns() throws IOException {
        String platform = Dist.runtimeArchive().getFileName().toString().replaceAll(".*-(\\w+-\\w+)\\.tar\\.gz", "$1");
        Path pick = Shell.CHECKOUT.resolve("packaging/pick-release.sh");
        try (Releases releases = new Releases(shell)) {
            Path release = releases.folder(Dist.VERSION);
            Files.delete(release);
            shell.run(pick, "v999.0.0", platform, Dist.FOLDER, release).fails("-Dstack.describe=v999.0.0");
            shell.run(pick, "v" + Dist.VERSION, platform, Dist.FOLDER, release).succeeds();
            ActionStep action = new ActionStep(shell, shell.script("launcher", "exit 1"))
                    .usingRelease(releases, "v" + Dist.VERSION);

            action.start(Map.of("command", "plan", "stage", "dev", "args", "--sandbox"))
                    .result()
                    .succeeds();

            assertThat(action.read("GITHUB_OUTPUT")).containsEntry("changes", "true");
        }
    }

    private static HeldCertificate.Builder authority() {
        return new HeldCertificate.Builder().certificateAuthority(1);
    }

    private static HeldCertificate.Builder forHost(String host) {
        return new HeldCertificate.Builder().addSubjectAlternativeName(host);
    }

    /** Points the shell at an empty account over TLS. */
    private MockWebServer serve(HeldCertificate own, X509Certificate... issuers) throws IOException {
        MockWebServer server = new MockWebServer();
        server.useHttps(new HandshakeCertificates.Builder()
                .heldCertificate(own, issuers)
                .build()
                .sslSocketFactory());
        server.setDispatcher(new Dispatcher() {
            @Override
            public MockResponse dispatch(RecordedRequest request) {
                return new MockResponse.Builder()
                        .body("{\"success\":true,\"errors\":[],\"result\":[]}")
                        .build();
            }
        });
        server.start(InetAddress.getByName("127.0.0.1"), 0);
        shell.set("CLOUDFLARE_BASE_URL", "https://127.0.0.1:" + server.getPort() + "/client/v4");
        shell.set("CLOUDFLARE_ACCOUNT_ID", Sandbox.ACCOUNT_ID).set("CLOUDFLARE_API_TOKEN", Sandbox.TOKEN);
        return server;
    }

    private static void writeStore(Path file, HeldCertificate trusted) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        store.setCertificateEntry("loopback", trusted.certificate());
        Files.deleteIfExists(file);
        try (OutputStream out = Files.newOutputStream(file)) {
            store.store(out, "unused".toCharArray());
        }
    }
}
