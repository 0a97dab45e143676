package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.ProviderSlugs;
import dev.stack.cloudflare.api.Connection;
import dev.stack.cloudflare.api.Surroundings;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.reconcile.ChildProcess;
import dev.stack.core.value.Json;
import dev.stack.core.value.Redactor;
import dev.stack.core.value.Secret;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import okio.ByteString;

/**
 * A command that takes a new token on standard input. No shell reads it.
 *
 * @param folder the stack file's
 */
public record Delivery(List<String> command, Path folder) {
    private static final int DIGEST_BYTES = 12;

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

    void run(Secret token, Surroundings around) {
        String program = command.get(0);
        Optional<String> failure = new ChildProcess(command, folder, environment(around))
                .run(
                        token,
                        around.time(),
                        around.stop(),
                        around.redactor(),
                        line -> around.notices().accept(program + ": " + line));
        if (failure.isPresent()) {
            throw new StackException(
                    "the new token was not delivered: " + SourceFile.quote(program) + " " + failure.get(),
                    "Any older token stays valid. Fix the command, and apply again: that issues and delivers another token.");
        }
    }

    /** Cloudflare's own credentials stay, since Wrangler signs in with them. */
    private static Map<String, String> environment(Surroundings around) {
        Map<String, String> kept = new HashMap<>();
        around.environment().forEach((name, value) -> {
            boolean signsIn = name.equals(Connection.TOKEN) || name.equals(Connection.KEY);
            if ((signsIn || !isSecret(name, value, around.redactor())) && value.indexOf(0) < 0) {
                kept.put(name, value);
            }
        });
        return kept;
    }

    /** A job may also have keys that the file does not name, so the vendors' usual names and prefixes count too. */
    private static boolean isSecret(String name, String value, Redactor redactor) {
        for (Vendor vendor : Vendor.ALL) {
            boolean isAdmin =
                    vendor.keyManagement().map(Vendor.KeyManagement::credential).equals(Optional.of(name));
            boolean startsAsKey = vendor.keyPrefixes().stream().anyMatch(value.strip()::startsWith);
            boolean namedAsKey = name.toLowerCase(Locale.ROOT).contains(vendor.slug() + "_api_key");
            if (isAdmin || namedAsKey || (startsAsKey && !vendor.slug().equals(ProviderSlugs.KEYLESS))) {
                return true;
            }
        }
        return name.equals(Fingerprints.KEY_VARIABLE)
                || redactor.secretVariables().contains(name)
                || !redactor.scrubWhole(value).equals(value);
    }
}
