package dev.stack.cli.faults;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.stack.core.value.Parallel;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicInteger;

/** An HTTP proxy on loopback that answers every CONNECT with a tunnel to one port on loopback. */
final class TunnelProxy implements AutoCloseable {
    private final InetAddress loopback = InetAddress.getByName("127.0.0.1");
    private final ServerSocket listener = new ServerSocket(0, 0, loopback);
    private final AtomicInteger tunnels = new AtomicInteger();

    TunnelProxy(int port) throws IOException {
        Parallel.run(() -> {
            try {
                while (true) {
                    open(listener.accept(), port);
                }
            } catch (IOException closed) {
                // The test is over.
            }
        });
    }

    String url() {
        return "http://127.0.0.1:" + listener.getLocalPort();
    }

    int tunnels() {
        return tunnels.get();
    }

    private void open(Socket client, int port) throws IOException {
        // The client sends nothing more until it has the answer, so the reader cannot take too much.
        new BufferedReader(new InputStreamReader(client.getInputStream(), US_ASCII))
                .lines()
                .takeWhile(line -> !line.isEmpty())
                .forEach(line -> tunnels.addAndGet(line.startsWith("CONNECT ") ? 1 : 0));
        Socket server = new Socket(loopback, port);
        client.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n".getBytes(US_ASCII));
        Parallel.run(() -> copy(client, server));
        Parallel.run(() -> copy(server, client));
    }

    private static void copy(Socket from, Socket to) {
        try (to) {
            from.getInputStream().transferTo(to.getOutputStream());
        } catch (IOException closed) {
            // The other direction ended the tunnel.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
