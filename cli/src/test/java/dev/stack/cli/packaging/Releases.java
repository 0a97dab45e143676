package dev.stack.cli.packaging;

import dev.stack.cli.fixtures.Shell;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import mockwebserver3.Dispatcher;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import okio.Buffer;

/** Serves a folder on loopback as a git host serves the releases of acme/stack. */
final class Releases implements AutoCloseable {
    static final List<String> PLATFORMS = List.of("linux-amd64", "linux-aarch64", "macos-x86_64", "macos-aarch64");

    /** The names of the files that were asked for. */
    final List<String> requests = new CopyOnWriteArrayList<>();

    /** The answer for a file that is not there. */
    volatile MockResponse missing = new MockResponse.Builder().code(404).build();

    private final MockWebServer server = new MockWebServer();
    private final Shell shell;

    Releases(Shell shell) throws IOException {
        this.shell = shell;
        server.setDispatcher(new Dispatcher() {
            @Override
            public MockResponse dispatch(RecordedRequest request) {
                return answer(request.getUrl().encodedPath());
            }
        });
        server.start(InetAddress.getByName("127.0.0.1"), 0);
    }

    String host() {
        return "http://127.0.0.1:" + server.getPort();
    }

    /** The folder of a release's files. */
    Path folder(String version) throws IOException {
        return Files.createDirectories(shell.folder.resolve("host/acme/stack/releases/download/v" + version));
    }

    /** A release whose program prints its version and platform. */
    void publish(String version) throws IOException {
        publish(version, "echo \"stack $version $platform\"");
    }

    /** A release whose program is a shell script. */
    void publish(String version, String program) throws IOException {
        shell.set("PROGRAM", program);
        shell.set("RELEASE", folder(version)).set("VERSION", version).set("PLATFORMS", String.join(" ", PLATFORMS));
        shell.sh("""
                cd "$RELEASE"
                mkdir -p stack/bin stack/lib
                touch stack/lib/jvm.options
                for platform in $PLATFORMS plain; do
                  printf '#!/bin/sh\\nversion=%s platform=%s\\n%s\\n' "$VERSION" "$platform" "$PROGRAM" >stack/bin/stack
                  chmod +x stack/bin/stack
                  name=stack-$VERSION-$platform.tar.gz
                  [ "$platform" != plain ] || name=stack-$VERSION.tar.gz
                  tar -czf "$name" stack
                  { sha256sum "$name" || shasum -a 256 "$name"; } >"$name.sha256"
                done
                """).succeeds();
    }

    /** GitHub redirects each download to its storage. */
    private MockResponse answer(String path) {
        if (!path.startsWith("/storage/")) {
            return new MockResponse.Builder()
                    .code(302)
                    .setHeader("Location", "/storage" + path)
                    .build();
        }
        Path file = shell.folder.resolve(path.replaceFirst("/storage/", "host/"));
        requests.add(file.getFileName().toString());
        try {
            return new MockResponse.Builder()
                    .body(new Buffer().write(Files.readAllBytes(file)))
                    .build();
        } catch (IOException absent) {
            return missing;
        }
    }

    @Override
    public void close() {
        server.close();
    }
}
