package dev.stack.cloudflare.sandbox.storage;

import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/** Identifiers in Cloudflare's forms. None of them guards anything, so a cheap generator will do. */
public final class Ids {
    private static final Pattern HEX = Pattern.compile("[0-9a-fA-F]{32}");

    private Ids() {}

    public static boolean isHex(String id) {
        return HEX.matcher(id).matches();
    }

    /** 32 hex digits. */
    public static String hex() {
        return uuid().replace("-", "");
    }

    public static String uuid() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        return new UUID(random.nextLong(), random.nextLong()).toString();
    }
}
