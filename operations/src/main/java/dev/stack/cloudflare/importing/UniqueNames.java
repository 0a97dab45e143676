package dev.stack.cloudflare.importing;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Hands out names that no two things share. */
final class UniqueNames {
    private static final int LONGEST = 120;

    private final Set<String> taken = new LinkedHashSet<>();

    /** A name for a resource in the file. */
    String resource(String wanted) {
        return unique(wanted.replaceAll("[^\\w-]+", "-"), "-");
    }

    /** The name of an environment variable. It never is one of Cloudflare's credentials, such as CLOUDFLARE_API_KEY. */
    String variable(List<String> words) {
        String name = String.join("_", words).toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]+", "_");
        return unique(name.matches("\\d.*|CLOUDFLARE_API_.*") ? "_" + name : name, "_");
    }

    List<String> all() {
        return List.copyOf(taken);
    }

    private String unique(String wanted, String separator) {
        String base = wanted.substring(0, Math.min(wanted.length(), LONGEST));
        String name = base;
        for (int number = 2; !taken.add(name); number++) {
            name = base + separator + number;
        }
        return name;
    }
}
