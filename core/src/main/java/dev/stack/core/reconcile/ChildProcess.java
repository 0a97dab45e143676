package dev.stack.core.reconcile;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stack.core.value.Parallel;
import dev.stack.core.value.Redactor;
import dev.stack.core.value.Secret;
import dev.stack.core.value.Time;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A program that an apply runs with a secret on standard input. No shell reads its words. */
public record ChildProcess(List<String> command, Path folder, Map<String, String> environment) {
    private static final Duration TIME_LIMIT = Duration.ofMinutes(2);
    private static final long POLL_MILLIS = 50;
    private static final int MOST_BYTES_KEPT = 1 << 20;
    private static final int MOST_LINES_SHOWN = 20;

    /** Hands the last lines that it printed, scrubbed, to {@code printed}. Returns what went wrong, if anything did. */
    public Optional<String> run(Secret input, Time time, Stop stop, Redactor redactor, Consumer<String> printed) {
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().clear();
        builder.environment().putAll(environment);
        Process process;
        try {
            process = builder.redirectErrorStream(true).start();
        } catch (IOException | IllegalArgumentException failure) {
            return Optional.of("could not be started: " + failure.getMessage());
        }
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        CountDownLatch drained = new CountDownLatch(1);
        Parallel.run(() -> exchange(process, input, output, drained));
        try {
            Instant deadline = time.now().plus(TIME_LIMIT);
            while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)
                    && !time.now().isAfter(deadline)) {
                stop.check();
            }
            // A child of the command may keep the pipe open for ever.
            boolean whole = drained.await(1, TimeUnit.SECONDS) && output.size() < MOST_BYTES_KEPT;
            List<String> lines = redactor.scrub(output.toString(UTF_8)).lines().toList();
            // A last line that is cut short may end in part of the secret, which the scrubber would not know.
            int end = whole ? lines.size() : Math.max(0, lines.size() - 1);
            lines.subList(Math.max(0, end - MOST_LINES_SHOWN), end).forEach(printed);
            if (process.isAlive()) {
                return Optional.of("did not end within " + TIME_LIMIT.toMinutes() + " minutes");
            }
            return process.exitValue() == 0 ? Optional.empty() : Optional.of("exited with " + process.exitValue());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Stop.interrupted();
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    private static void exchange(Process process, Secret secret, ByteArrayOutputStream output, CountDownLatch drained) {
        try (OutputStream input = process.getOutputStream()) {
            input.write(secret.reveal().getBytes(UTF_8));
        } catch (IOException endedEarly) {
            // Its exit code says how it went.
        }
        try (InputStream printed = process.getInputStream()) {
            byte[] chunk = new byte[8192];
            for (int read = printed.read(chunk); read >= 0; read = printed.read(chunk)) {
                output.write(chunk, 0, output.size() < MOST_BYTES_KEPT ? read : 0);
            }
            drained.countDown();
        } catch (IOException killed) {
            // What it printed until then is shown.
        }
    }

    /** The environment may hold credentials. */
    @Override
    public String toString() {
        return command.toString();
    }
}
