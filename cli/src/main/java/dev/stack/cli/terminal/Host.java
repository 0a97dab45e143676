package dev.stack.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stack.cloudflare.api.Transport;
import dev.stack.core.reconcile.Stop;
import dev.stack.core.value.Time;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * All that a command takes from the process around it, so that a test can supply its own.
 *
 * @param folder what relative paths start from
 * @param hasBegunWriting set once a signal must wait for the command's report
 * @param transport takes the place of the network
 */
public record Host(
        Map<String, String> environment,
        Path folder,
        InputStream in,
        PrintStream out,
        PrintStream err,
        Terminals terminals,
        Time time,
        Stop stop,
        AtomicBoolean hasBegunWriting,
        @Nullable Transport transport) {
    public static Host ofThisProcess() {
        return new Host(
                System.getenv(),
                Path.of(""),
                System.in,
                utf8(FileDescriptor.out),
                utf8(FileDescriptor.err),
                Terminals.ofThisProcess(),
                Time.SYSTEM,
                new Stop(),
                new AtomicBoolean(),
                null);
    }

    private static PrintStream utf8(FileDescriptor stream) {
        return new PrintStream(new FileOutputStream(stream), true, UTF_8);
    }

    /** The environment holds secrets. */
    @Override
    public String toString() {
        return "Host";
    }
}
