package dev.stack.cli.startup;

import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.SandboxResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import mockwebserver3.Dispatcher;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import okio.Buffer;
import okio.BufferedSink;
import okio.GzipSink;
import okio.Okio;

/**
 * Serves a sandbox on loopback as Cloudflare serves its API, so that the training loads what a real run loads: a host
 * name, a chain of certificates with RSA and elliptic-curve keys, HTTP/2 and gzip. Only the training trusts the authority.
 */
final class TrainingTls implements AutoCloseable {
    private static final String HOST = "localhost";

    private final MockWebServer server = new MockWebServer();

    TrainingTls(Sandbox sandbox, Path authority) throws IOException {
        HeldCertificate root =
                new HeldCertificate.Builder().rsa2048().certificateAuthority(1).build();
        HeldCertificate intermediate = new HeldCertificate.Builder()
                .certificateAuthority(0)
                .signedBy(root)
                .build();
        HeldCertificate own = new HeldCertificate.Builder()
                .addSubjectAlternativeName(HOST)
                .signedBy(intermediate)
                .build();
        Files.writeString(authority, root.certificatePem());
        server.useHttps(new HandshakeCertificates.Builder()
                .heldCertificate(own, intermediate.certificate())
                .build()
                .sslSocketFactory());
        server.setDispatcher(new Dispatcher() {
            @Override
            public MockResponse dispatch(RecordedRequest request) {
                return compressed(sandbox.handle(forSandbox(request)));
            }
        });
        server.start(InetAddress.getLoopbackAddress(), 0);
    }

    String rootUrl() {
        return "https://" + HOST + ":" + server.getPort();
    }

    @Override
    public void close() {
        server.close();
    }

    private static SandboxRequest forSandbox(RecordedRequest request) {
        Map<String, String> headers = new HashMap<>();
        request.getHeaders().forEach(header -> headers.put(header.getFirst(), header.getSecond()));
        String body = request.getBody() == null ? "" : request.getBody().utf8();
        return new SandboxRequest(request.getMethod(), request.getTarget(), headers, body);
    }

    private static MockResponse compressed(SandboxResponse response) {
        Buffer body = new Buffer();
        try (BufferedSink gzip = Okio.buffer(new GzipSink(body))) {
            gzip.writeUtf8(response.body());
        } catch (IOException inMemory) {
            throw new UncheckedIOException(inMemory);
        }
        MockResponse.Builder reply =
                new MockResponse.Builder().code(response.status()).body(body);
        response.headers().forEach(reply::setHeader);
        return reply.setHeader("Content-Encoding", "gzip").build();
    }
}
