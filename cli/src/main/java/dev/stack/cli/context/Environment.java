package dev.stack.cli.context;

import dev.stack.cli.arguments.Flags;
import dev.stack.cloudflare.api.Connection;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.core.load.EnvFile;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.value.Redactor;
import dev.stack.core.value.Secret;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The variables of the process, with those of each {@code --env-file} under them. */
public final class Environment {
    private static final List<String> CREDENTIALS =
            List.of(Connection.TOKEN, "CLOUDFLARE_API_KEY", "CF_AIG_TOKEN", Fingerprints.KEY_VARIABLE);

    /** Refuses to give a variable that an env file has an odd line for. */
    private static final class Variables extends HashMap<String, String> {
        private final transient List<EnvFile> files = new ArrayList<>();

        String peek(String name) {
            return super.getOrDefault(name, "").strip();
        }

        @Override
        public @Nullable String get(Object name) {
            for (EnvFile file : files) {
                file.requireSound(name.toString());
            }
            return super.get(name);
        }

        @Override
        public String getOrDefault(Object name, String fallback) {
            String value = get(name);
            return value == null ? fallback : value;
        }
    }

    private final Variables variables = new Variables();
    private final Map<String, String> shadowed = new HashMap<>();
    final SandboxValues madeUp = new SandboxValues();

    public Environment(Map<String, String> real, WorkingFolder folder, Redactor redactor) {
        for (Path path : folder.inputs(Flags.ENV_FILE)) {
            EnvFile file = EnvFile.open(path, folder.reader());
            variables.files.add(file);
            variables.putAll(file.variables());
            file.variables().forEach((name, value) -> {
                shadowed.remove(name);
                if (!value.isBlank() && !real.getOrDefault(name, value).strip().equals(value.strip())) {
                    shadowed.put(name, path.toString());
                }
            });
        }
        variables.putAll(real);
        // Known from the start, in case the file uses one where it does not belong.
        for (String credential : CREDENTIALS) {
            redactor.learn(Secret.of(get(credential)));
        }
        for (Vendor vendor : Vendor.ALL) {
            // Other tools may have an odd line for one of these, which matters only to a stack that mints.
            vendor.keyManagement().ifPresent(admin -> redactor.learn(Secret.of(variables.peek(admin.credential()))));
        }
    }

    public Map<String, String> all() {
        return variables;
    }

    /** Each variable of the process for which an env file has another value, with that file. */
    public Map<String, String> shadowed() {
        return shadowed;
    }

    /** Like {@link #get}, but an odd line in an env file is no error. */
    String peek(String name) {
        return variables.peek(name);
    }

    /** Without surrounding space, and "" where it is not set. */
    public String get(String name) {
        return variables.getOrDefault(name, "").strip();
    }
}
