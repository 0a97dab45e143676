package dev.stack.cloudflare.credential;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stack.cloudflare.account.ProviderSlugs;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.api.Connection;
import dev.stack.cloudflare.api.Surroundings;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.reconcile.Stop;
import dev.stack.core.value.Json;
import dev.stack.core.value.Parallel;
import dev.stack.core.value.Redactor;
import dev.stack.core.value.Secret;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import okio.ByteString;

/**
 * A command that takes a new token on standard input. No shell reads it.
 *
 * @param folder the stack file's
 */
public record Delivery(List<String> command, Path folder) {
    private static final Duration TIME_LIMIT = Duration.ofMinutes(2);
    private static final long POLL_MILLIS = 50;
    private static final int DIGEST_BYTES = 12;
    private static final int MOST_BYTES_KEPT = 1 << 20;
    private static final int MOST_LINES_SHOWN = 20;

    /** Long enough that nobody can find a second command with it, since a scheduled run trusts the command that has it. */
    public String digest() {
        return ByteString.encodeUtf8(Json.compact(Json.array(command)))
                .sha256()
                .substring(0, DIGEST_BYTES)
                .base64Url();
    }

    /** Whether the first word is a program with its arguments, and no file that has a space in its name. */
    public boolean isShellLine() {
        return command.get(0).matches("[\\w.-][\\w./-]*\\s.*") && !new File(folder.toFile(), command.get(0)).exists();
    }

    void run(Secret token, Session session) {
        Surroundings surroundings = session.api().surroundings();
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment().clear();
        builder.environment().putAll(environment(session));
        Process process;
        try {
            process = builder.start();
        } catch (IOException | IllegalArgumentException failure) {
            throw undelivered("could not be started: " + failure.getMessage());
        }
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        CountDownLatch drained = new CountDownLatch(1);
        Parallel.run(() -> exchange(process, token, output, drained));
        try {
            boolean ended = await(process, surroundings);
            // A child of the command may keep the pipe open for ever.
            boolean whole = drained.await(1, TimeUnit.SECONDS) && output.size() < MOST_BYTES_KEPT;
            List<String> lines = surroundings
                    .redactor()
                    .scrub(output.toString(UTF_8))
                    .lines()
                    .toList();
            // A last line that is cut short may end in part of the token, which the scrubber would not know.
            int end = whole ? lines.size() : Math.max(0, lines.size() - 1);
            lines.subList(Math.max(0, end - MOST_LINES_SHOWN), end)
                    .forEach(line -> surroundings.notices().accept(command.get(0) + ": " + line));
            if (!ended || process.exitValue() != 0) {
                throw undelivered(
                        ended
                                ? "exited with " + process.exitValue()
                                : "did not end within " + TIME_LIMIT.toMinutes() + " minutes");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Stop.interrupted();
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    private static boolean await(Process process, Surroundings surroundings) throws InterruptedException {
        Instant deadline = surroundings.time().now().plus(TIME_LIMIT);
        while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
            surroundings.stop().check();
            if (surroundings.time().now().isAfter(deadline)) {
                return false;
            }
        }
        return true;
    }

    private static void exchange(Process process, Secret token, ByteArrayOutputStream output, CountDownLatch drained) {
        try (OutputStream input = process.getOutputStream()) {
            input.write(token.reveal().getBytes(UTF_8));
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

    /** Cloudflare's own credentials stay, since Wrangler signs in with them. */
    private static Map<String, String> environment(Session session) {
        Set<String> withheld = new HashSet<>(Set.of(Fingerprints.KEY_VARIABLE));
        Vendor.ALL.forEach(vendor -> vendor.keyManagement().ifPresent(admin -> withheld.add(admin.credential())));
        Redactor redactor = session.api().surroundings().redactor();
        withheld.addAll(redactor.secretVariables());
        // A job may also have keys that the file does not name.
        List<String> keyPrefixes = Vendor.ALL.stream()
                .filter(vendor -> !vendor.slug().equals(ProviderSlugs.KEYLESS))
                .flatMap(vendor -> vendor.keyPrefixes().stream())
                .toList();
        Map<String, String> kept = new HashMap<>();
        session.api().surroundings().environment().forEach((name, value) -> {
            boolean isKey = withheld.contains(name)
                    || !redactor.scrubWhole(value).equals(value)
                    || Vendor.ALL.stream()
                            .anyMatch(vendor -> name.toLowerCase(Locale.ROOT).contains(vendor.slug() + "_api_key"))
                    || keyPrefixes.stream().anyMatch(value.strip()::startsWith);
            if ((!isKey || name.equals(Connection.TOKEN) || name.equals(Connection.KEY)) && value.indexOf(0) < 0) {
                kept.put(name, value);
            }
        });
        return kept;
    }

    private StackException undelivered(String what) {
        return new StackException(
                "the new token was not delivered: " + SourceFile.quote(command.get(0)) + " " + what,
                "Any older token stays valid. Fix the command, and apply again: that issues and delivers another token.");
    }
}
