package dev.stack.cli.simulator;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The kinds of credential whose lives are simulated. */
enum Kind {
    /** A provider key that starts with a {@code value}. */
    DECLARED,
    OPENAI,
    OPENROUTER,
    TOKEN,
    /** A token that starts with {@code deliver}, {@code rotateAfter} and {@code overlap}. */
    DELIVERED,
    SECRET,
    /** Eight keys minted in one project, at an OpenAI that limits the rate of requests. */
    FLEET;

    boolean isProviderKey() {
        return !isToken() && this != SECRET;
    }

    boolean isToken() {
        return this == TOKEN || this == DELIVERED;
    }

    String provider() {
        return this == OPENROUTER ? "openrouter" : "openai";
    }

    /** The names in the file. A person acts on the first. */
    List<String> addresses() {
        return IntStream.rangeClosed(1, this == FLEET ? 8 : 1)
                .mapToObj(number -> "cred" + number)
                .toList();
    }

    String alias(String address) {
        return address.equals(StackFile.FIRST) ? "default" : address;
    }

    String secretName(String address) {
        return isProviderKey() ? StackFile.GATEWAY + "_" + provider() + "_" + alias(address) : "APP_" + address;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
