package dev.stack.cli.simulator;

import dev.stack.cloudflare.sandbox.Quirk;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** What goes wrong during one command. */
sealed interface Fault {
    enum Effect {
        /** The request gets 403, however often it is repeated. The client repeats it, since Cloudflare denies sporadically. */
        REFUSE,
        /** The request and all later ones to its endpoint get 500. */
        BREAK,
        /** The request is carried out, and its reply is lost. */
        LOSE,
        /** The reply is lost, and all later requests to the endpoint get 403. */
        LOSE_THEN_REFUSE,
        /** The request is carried out, and the process dies: nothing more arrives, and nobody reads the report. */
        KILL,
        /** The endpoint answers 429 for a minute, without {@code Retry-After}. */
        THROTTLE
    }

    /**
     * Strikes one request.
     *
     * @param endpoint as {@link Network#endpoint} names it
     * @param turn which request to that endpoint, from 1
     */
    record Strike(Effect effect, String endpoint, int turn) implements Fault {
        @Override
        public String toString() {
            return label(effect) + " " + endpoint + " " + turn;
        }
    }

    /** A quirk of the sandbox that holds for this command only, such as a list that lags. */
    record Passing(Quirk quirk) implements Fault {
        @Override
        public String toString() {
            return label(quirk);
        }
    }

    /** The {@code deliver} command exits with 1. */
    enum OfDelivery implements Fault {
        DELIVERY_FAILS(Delivery.REFUSE),
        DELIVERY_FAILS_LATE(Delivery.FAIL_LATE);

        final String file;

        OfDelivery(String file) {
            this.file = file;
        }

        @Override
        public String toString() {
            return label(this);
        }
    }

    static Fault parse(String text) {
        String[] words = text.split(" ");
        String name = words[0].toUpperCase(Locale.ROOT).replace('-', '_');
        if (name.startsWith("DELIVERY")) {
            return OfDelivery.valueOf(name);
        }
        return words.length == 1
                ? new Passing(Quirk.valueOf(name))
                : new Strike(Effect.valueOf(name), words[1] + " " + words[2], Integer.parseInt(words[3]));
    }

    /** The faults that could strike a command, given what it does without one. */
    static List<Fault> possibleIn(Run run) {
        Set<Fault> faults = new LinkedHashSet<>(run.delivers() ? List.of(OfDelivery.values()) : List.of());
        boolean written = false;
        for (Network.Call call : run.calls()) {
            written |= call.isWrite();
            if (call.isWrite()) {
                Stream.of(Effect.values()).forEach(effect -> faults.add(call.struckBy(effect)));
            } else if (written || call.isAtIssuer()) {
                // Any other read belongs to the plan, and its failure ends the command before a write.
                faults.add(call.struckBy(Effect.REFUSE));
            }
            if (call.isAtVendor()) {
                faults.add(call.struckBy(Effect.THROTTLE));
                Stream.of(Quirk.KEY_LISTS_LAG, Quirk.NEW_KEYS_NOT_FOUND, Quirk.NEW_KEYS_REFUSED)
                        .forEach(quirk -> faults.add(new Passing(quirk)));
            }
            if (call.endpoint().equals("POST provider_configs")) {
                faults.add(new Passing(Quirk.CONFIG_LIST_LAG));
            }
            if (call.endpoint().equals("POST secrets")) {
                faults.add(new Passing(Quirk.SECRET_READ_LAG));
            }
        }
        // The order of parallel requests varies, and a seed must choose the same fault each time.
        return faults.stream().sorted(Comparator.comparing(Fault::toString)).toList();
    }

    private static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
