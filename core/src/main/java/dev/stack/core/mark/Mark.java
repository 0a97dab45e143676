package dev.stack.core.mark;

import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;

/**
 * Who owns a resource, and what the owner needs to remember of it. Each {@code with} method returns a copy that keeps
 * every other fact, also one that a newer release wrote.
 *
 * @param kind a short word for the resource's type
 * @param written when the mark was written, by the server's clock
 * @param facts what the type remembers, such as a fingerprint; names and values are single words
 */
public record Mark(Owner owner, String kind, Lifecycle lifecycle, Instant written, Map<String, String> facts)
        implements Ownership {

    /** A short hash of the name that the mark was written for, so that a copy of the comment gives itself away. */
    private static final Fact<String> BINDING = Fact.word("h");

    private static final int BINDING_LENGTH = 3;

    public Mark {
        facts = Collections.unmodifiableMap(new TreeMap<>(facts));
    }

    /** The fact's value, or "". */
    public String fact(String name) {
        return facts.getOrDefault(name, "");
    }

    public <T> Optional<T> get(Fact<T> fact) {
        String text = fact(fact.name());
        return text.isEmpty() ? Optional.empty() : fact.parse().apply(text);
    }

    public boolean has(Fact<?> fact) {
        return get(fact).isPresent();
    }

    public <T> Mark with(Fact<T> fact, T value) {
        return withTexts(Map.of(fact.name(), fact.format().apply(value)));
    }

    /** Takes the fact out where there is no value. */
    public <T> Mark with(Fact<T> fact, Optional<T> value) {
        return value.map(present -> with(fact, present)).orElseGet(() -> without(fact));
    }

    /** For the released interfaces, which give facts as text. An empty text takes the fact out. */
    public Mark withTexts(Map<String, String> texts) {
        Map<String, String> changed = new TreeMap<>(facts);
        changed.putAll(texts);
        changed.values().removeIf(String::isEmpty);
        return new Mark(owner, kind, lifecycle, written, changed);
    }

    public Mark without(Fact<?>... dropped) {
        Map<String, String> rest = new TreeMap<>(facts);
        for (Fact<?> fact : dropped) {
            rest.remove(fact.name());
        }
        return new Mark(owner, kind, lifecycle, written, rest);
    }

    public Mark with(Lifecycle other) {
        return new Mark(owner, kind, other, written, facts);
    }

    public Mark writtenAt(Instant time) {
        return new Mark(owner, kind, lifecycle, time, facts);
    }

    /** This mark, valid only on the object of that name. */
    public Mark boundTo(String name) {
        return with(BINDING, hash(name, BINDING_LENGTH));
    }

    public Mark unbound() {
        return without(BINDING);
    }

    /** The marks of the first release are not bound to a name. */
    public boolean isBound() {
        return has(BINDING);
    }

    public boolean isBoundToOtherThan(String name) {
        return get(BINDING)
                .filter(hash -> !hash.equals(hash(name, BINDING_LENGTH)))
                .isPresent();
    }

    /** A number that {@link #compact} wrote; empty where the fact is absent or no such number. */
    public OptionalLong number(String name) {
        return get(Fact.number(name)).map(OptionalLong::of).orElse(OptionalLong.empty());
    }

    /** A number in few characters. */
    public static String compact(long number) {
        return Long.toString(number, Character.MAX_RADIX);
    }

    /** A few characters that tell names or ids apart. Marks hold these, so the function never changes. */
    public static String hash(String text, int length) {
        String digits = "000000" + compact(Integer.toUnsignedLong(text.hashCode() * 0x9E3779B1));
        return digits.substring(digits.length() - length);
    }
}
