package dev.stack.cloudflare.mint;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The vendor's side of one provider key that is minted, or was: what is due, and which old keys may go. It is pure.
 *
 * @param terms empty where the file declares a value, or no longer has the key
 */
public record RotationPolicy(
        Minter minter,
        Optional<MintTerms> terms,
        Optional<StoredSecret> secret,
        VendorKeyNames names,
        Account account) {
    /** A run stores its key within minutes, even when it is throttled. Until then nobody can tell the key from a leftover. */
    private static final Duration YOUNG_AT_LEAST = Duration.ofMinutes(5);

    private static final Duration YOUNG_AT_MOST = Duration.ofMinutes(15);
    private static final Duration LIST_LAG = Duration.ofMinutes(2);

    /** Empty for a key that has nothing to do with a vendor's key management. */
    public static Optional<RotationPolicy> of(
            Owner owner,
            String secretName,
            String provider,
            String alias,
            Optional<MintTerms> terms,
            Optional<StoredSecret> secret,
            Account account) {
        Optional<StoredSecret> ours = secret.filter(found -> found.ownership().belongsTo(owner));
        return terms.isEmpty() && MintMark.of(ours).projects().isEmpty()
                ? Optional.empty()
                : Minter.of(provider)
                        .map(minter -> new RotationPolicy(
                                minter,
                                terms,
                                ours,
                                VendorKeyNames.of(account.id(), owner, secretName, alias),
                                account));
    }

    public MintMark mark() {
        return MintMark.of(secret);
    }

    public List<Read> reads() {
        return view().reads();
    }

    /** Why the stored value must give way to a new key, or "". */
    public String whyMint() {
        MintTerms wanted = terms.orElseThrow();
        MintMark mark = mark();
        if (mark.id().isEmpty()) {
            return "it holds no minted key, so one is minted at " + vendorName();
        }
        if (!mark.projects().get(0).equals(wanted.project())) {
            return "its project changed, so a new key is minted";
        }
        if (!mark.expiresAfter().equals(wanted.expiresAfter())) {
            return "expiresAfter changed, so a new key is minted";
        }
        if (wanted.rotateAfter().filter(this::isOlderThan).isPresent()) {
            return "it is older than " + MintMark.text(wanted.rotateAfter()) + ", so a new key is minted";
        }
        if (wasVendorAsked() && view().found(mark.id()).filter(VendorKey::works).isEmpty()) {
            return "it was revoked or has expired at " + vendorName() + ", so a new key is minted";
        }
        return spare().stream().anyMatch(key -> mayBeStored(key) && !isYoung(key))
                ? "two runs overlapped, and its mark may name the wrong key, so a new one is minted"
                : "";
    }

    /** Whether the vendor lists a key with one of its names. */
    public boolean hasListedKeys() {
        return !spare().isEmpty();
    }

    public boolean wasVendorAsked() {
        return view().answer() == VendorView.Answer.GIVEN;
    }

    /**
     * The keys that may be revoked now. One that the mark calls old has served, and no run is about to store it. Any
     * other may have served until the stored key, or the one before that, took its place.
     */
    List<VendorKey> due() {
        MintMark mark = mark();
        Map<String, VendorKey> due = new LinkedHashMap<>();
        if (isOverlapOver()) {
            namedOld().forEach(key -> due.put(key.handle(), key));
        }
        Optional<Instant> previous = mark.oldGenerations().stream().findFirst().flatMap(VendorKeyNames::timeOf);
        // Just after the mark has forgotten its old keys, a list may still show them.
        boolean mayHaveSpare = mark.knowsValue()
                && (mark.hasOld() || !markWritten().plus(LIST_LAG).isAfter(view().now()));
        for (VendorKey key : mayHaveSpare ? spare() : List.<VendorKey>of()) {
            boolean longReplaced = previous.filter(since -> names.created(key).isBefore(since)
                            && since.plus(overlap()).plus(YOUNG_AT_LEAST).isBefore(view().now()))
                    .isPresent();
            if (!isYoung(key) && !mayBeStored(key) && (isOlderThan(overlap()) || longReplaced)) {
                due.putIfAbsent(key.handle(), key);
            }
        }
        return List.copyOf(due.values());
    }

    /** Whether the mark may forget the old keys, once those that are due are revoked. */
    boolean mayForgetOld() {
        MintMark mark = mark();
        List<String> named = namedOld().stream().map(VendorKey::handle).toList();
        boolean awaitsList = !isOlderThan(LIST_LAG)
                && wasVendorAsked()
                && named.size() < mark.oldGenerations().size()
                && mark.ids().size() - (mark.id().isEmpty() ? 0 : 1)
                        < mark.oldGenerations().size();
        return isOverlapOver()
                && !awaitsList
                && spare().stream().noneMatch(key -> isYoung(key) && !named.contains(key.handle()));
    }

    /** Whether it is the stored key or one that the mark calls old. */
    boolean isNamed(VendorKey key) {
        return isStored(key, mark())
                || names.generationOf(key)
                        .filter(mark().oldGenerations()::contains)
                        .isPresent();
    }

    private List<VendorKey> namedOld() {
        Stream<VendorKey> byId = mark().ids().stream()
                .filter(id -> !id.equals(mark().id()))
                .flatMap(id -> view().found(id).stream())
                .filter(VendorKey::works);
        Map<String, VendorKey> byHandle = new LinkedHashMap<>();
        Stream.concat(byId, spare().stream().filter(this::isNamed))
                .forEach(key -> byHandle.putIfAbsent(key.handle(), key));
        return List.copyOf(byHandle.values());
    }

    /** A write of the mark alone may have crossed a rotation to this key, and put the earlier key's name back. */
    private boolean mayBeStored(VendorKey key) {
        boolean markedAlone = secret.flatMap(StoredSecret::valueWritten)
                .filter(markWritten()::isAfter)
                .isPresent();
        return markedAlone
                && !mark().id().isEmpty()
                && secret.flatMap(StoredSecret::valueWritten)
                        .filter(names.created(key)::isAfter)
                        .isPresent()
                && Duration.between(names.created(key), markWritten()).abs().compareTo(YOUNG_AT_LEAST) < 0;
    }

    private Instant markWritten() {
        return secret.flatMap(found -> found.ownership().mark())
                .map(Mark::written)
                .orElse(Instant.EPOCH);
    }

    private boolean isOverlapOver() {
        return mark().isLeaked() || isOlderThan(overlap());
    }

    /** Ours by name, other than the stored one. */
    private List<VendorKey> spare() {
        return view().listed().stream()
                .filter(key -> names.generationOf(key).isPresent() && !isStored(key, mark()))
                .toList();
    }

    boolean isStored(VendorKey key, MintMark mark) {
        return !mark.id().isEmpty()
                && (key.id().equals(mark.id())
                        || mark.generation().isEmpty()
                        || names.generationOf(key).equals(Optional.of(mark.generation())));
    }

    private boolean isYoung(VendorKey key) {
        Duration young = Collections.min(List.of(Collections.max(List.of(overlap(), YOUNG_AT_LEAST)), YOUNG_AT_MOST));
        return names.created(key).plus(young).isAfter(view().now());
    }

    private boolean isOlderThan(Duration age) {
        return secret.flatMap(StoredSecret::valueWritten)
                .filter(written -> !written.plus(age).isAfter(view().now()))
                .isPresent();
    }

    Duration overlap() {
        return terms.map(MintTerms::overlap).orElse(mark().overlap());
    }

    /** The declared one, or else the stored key's, comes first. */
    List<String> projects() {
        return Stream.concat(terms.map(MintTerms::project).stream(), mark().projects().stream())
                .distinct()
                .toList();
    }

    VendorView view() {
        return new VendorView(minter, projects(), mark(), account);
    }

    String vendorName() {
        return minter.vendor().name();
    }
}
