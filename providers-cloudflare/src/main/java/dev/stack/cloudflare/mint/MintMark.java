package dev.stack.cloudflare.mint;

import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.secret.MarkText;
import dev.stack.core.mark.Mark;
import dev.stack.core.value.Durations;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What a key's mark says of the vendor's side. It leads to every key that the stage has minted for it, with no file. */
public record MintMark(Map<String, String> facts) {
    /** The project that keys are minted in. It is written before the first key is. */
    private static final String MINT = "mint";

    private static final String NO_PROJECT = "-";
    /** A second project, while the key moves from one to another. */
    private static final String ALSO = "also";

    private static final String ID = CopiedMarks.TOKEN_FACT;
    /** The end of the stored key's name. */
    private static final String GENERATION = "g";

    private static final String OLD = MarkText.OLD_FACT;
    private static final String OLD_IDS = MarkText.OLD_IDS_FACT;
    /** In place of the names of old keys: there may be some, which a run minted and did not store. */
    private static final String SOME = "1";
    /** They are to go without an overlap. */
    private static final String LEAKED = "leak";

    private static final String BUDGET = "b";
    private static final String ROTATE_AFTER = "r";
    private static final String OVERLAP = "o";
    private static final String EXPIRES_AFTER = "x";
    private static final int MOST_OLD = 3;

    /** What a minted key's mark takes beside its project and id, less the fingerprints that it does not have. */
    private static final int FURTHER_CHARACTERS = 20;

    public static MintMark of(Optional<StoredSecret> secret) {
        return new MintMark(secret.flatMap(found -> found.mark(CopiedMarks.KEY_KIND))
                .map(Mark::facts)
                .orElse(Map.of()));
    }

    /** How much longer than another key's it can get. */
    public static int extraLength(Minter minter, MintTerms terms) {
        return FURTHER_CHARACTERS + terms.project().length() + minter.vendor().idLength();
    }

    /** Where the stage may have keys. */
    public List<String> projects() {
        return Stream.of(fact(MINT), fact(ALSO))
                .filter(project -> !project.isEmpty())
                .map(project -> project.equals(NO_PROJECT) ? "" : project)
                .toList();
    }

    /** The vendor's id for the stored value; "" where that is not a minted key. */
    public String id() {
        return projects().isEmpty() ? "" : fact(ID);
    }

    public Optional<Duration> rotateAfter() {
        return Durations.parse(fact(ROTATE_AFTER));
    }

    String generation() {
        return fact(GENERATION);
    }

    public boolean hasOld() {
        return !fact(OLD).isEmpty();
    }

    /** The one that was replaced last comes first. */
    List<String> oldGenerations() {
        return listed(fact(OLD));
    }

    /** The ids of the stored key and the old ones, as far as there was room for them. */
    List<String> ids() {
        return listed(id() + "." + fact(OLD_IDS));
    }

    /** Whether the secret holds a minted or a declared value, rather than one that nobody knows. */
    boolean knowsValue() {
        return !id().isEmpty() || !fact(CopiedMarks.FINGERPRINT_FACT).isEmpty();
    }

    /** The same keys, whatever else has changed. */
    boolean namesSameKeys(MintMark other) {
        return id().equals(other.id()) && oldGenerations().equals(other.oldGenerations());
    }

    public boolean isLeaked() {
        return !fact(LEAKED).isEmpty();
    }

    Duration overlap() {
        return Durations.parse(fact(OVERLAP)).orElse(MintTerms.USUAL_OVERLAP);
    }

    public Optional<Duration> expiresAfter() {
        return Durations.parse(fact(EXPIRES_AFTER));
    }

    long cents() {
        return fact(BUDGET).matches("\\d{1,12}") ? Long.parseLong(fact(BUDGET)) : 0;
    }

    /** The facts that lead to a project, before a key is minted there. "" takes a fact out, here and below. */
    public Map<String, String> announcing(MintTerms terms, boolean holdsValue) {
        Map<String, String> changed = new HashMap<>();
        if (!projects().contains(terms.project())) {
            changed.put(projects().isEmpty() ? MINT : ALSO, placeOf(terms.project()));
            changed.put(OLD, hasOld() ? fact(OLD) : holdsValue ? SOME : "");
        }
        return changed;
    }

    /**
     * The facts that are written with a new key, in place of these.
     *
     * @param generation the end of its name
     * @param others another run may have minted a key as well
     */
    public Map<String, String> storing(
            VendorKey key, String generation, MintTerms terms, boolean others, boolean leaked) {
        Map<String, String> next = changeable(terms);
        next.put(MINT, placeOf(terms.project()));
        next.put(
                ALSO,
                projects().stream()
                        .filter(project -> !project.equals(terms.project()))
                        .findFirst()
                        .orElse(""));
        next.put(ID, key.id());
        next.put(GENERATION, generation);
        next.put(EXPIRES_AFTER, text(terms.expiresAfter()));
        next.putAll(retired(others));
        next.put(LEAKED, leaked && (!id().isEmpty() || hasOld()) ? "1" : "");
        return next;
    }

    /** The facts that go on leading to the minted keys once a declared value, or none, takes their place. */
    public Map<String, String> retiring() {
        if (projects().isEmpty()) {
            return Map.of();
        }
        Map<String, String> kept = new HashMap<>(retired(true));
        List.of(MINT, ALSO, OVERLAP).forEach(name -> kept.put(name, fact(name)));
        return kept;
    }

    /** The facts that say, before a removal revokes them, that its keys no longer serve. */
    Map<String, String> condemning() {
        Map<String, String> changed = new HashMap<>(retired(true));
        changed.putAll(Map.of(ID, "", GENERATION, "", LEAKED, "1"));
        return changed;
    }

    /** Whether a removal has begun. */
    public boolean isCondemned() {
        return id().isEmpty() && isLeaked();
    }

    /** The facts that take an {@link #announcing} back. */
    public Map<String, String> unannounced() {
        return Map.of(MINT, fact(MINT), ALSO, fact(ALSO), OLD, fact(OLD));
    }

    /** The facts that change once the old keys are revoked. */
    Map<String, String> withoutOld(boolean stillMints) {
        Map<String, String> changed = new HashMap<>(Map.of(OLD, "", OLD_IDS, "", LEAKED, "", ALSO, ""));
        if (id().isEmpty() && !stillMints) {
            changed.putAll(Map.of(MINT, "", OVERLAP, ""));
        }
        return changed;
    }

    /** The terms that change without a new key. */
    static Map<String, String> changeable(MintTerms terms) {
        return new HashMap<>(Map.of(
                BUDGET, terms.cents() == 0 ? "" : String.valueOf(terms.cents()),
                ROTATE_AFTER, text(terms.rotateAfter()),
                OVERLAP,
                        text(Optional.of(terms.overlap())
                                .filter(overlap -> !overlap.equals(MintTerms.USUAL_OVERLAP)))));
    }

    static String text(Optional<Duration> duration) {
        return duration.map(found -> Durations.format(found.toSeconds())).orElse("");
    }

    private Map<String, String> retired(boolean others) {
        List<String> generations = listed((id().isEmpty() ? "" : generation()) + "." + fact(OLD));
        return Map.of(
                OLD,
                generations.isEmpty() && (others || hasOld() || !id().isEmpty()) ? SOME : dotted(generations),
                OLD_IDS,
                dotted(ids()));
    }

    private static List<String> listed(String dotted) {
        return Stream.of(dotted.split("\\.", -1))
                .filter(item -> !item.isEmpty() && !item.equals(SOME))
                .toList();
    }

    private static String dotted(List<String> items) {
        return String.join(".", items.subList(0, Math.min(items.size(), MOST_OLD)));
    }

    private static String placeOf(String project) {
        return project.isEmpty() ? NO_PROJECT : project;
    }

    private String fact(String name) {
        return facts.getOrDefault(name, "");
    }
}
