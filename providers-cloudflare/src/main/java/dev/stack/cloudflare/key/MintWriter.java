package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Fault;
import dev.stack.cloudflare.mint.MintMark;
import dev.stack.cloudflare.mint.MintTerms;
import dev.stack.cloudflare.mint.RotationPolicy;
import dev.stack.cloudflare.mint.VendorApi;
import dev.stack.cloudflare.mint.VendorDiff;
import dev.stack.cloudflare.mint.VendorWriter;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.value.Secret;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Brings a key that is minted, or was, to its declared state: mark, mint, verify, store, and revoke the old last. */
record MintWriter(Change change, DeclaredKey key, RotationPolicy minting, Session session) {
    void converge() {
        VendorWriter vendor = new VendorWriter(minting, session);
        ManagedSecret managed = key.secret();
        StoredSecret secret;
        if (minting.terms().isEmpty()) {
            secret = new KeyWriter(key, managed, session).converge(key.liveSecret());
        } else if (change.shows(KeyProperties.VALUE.name())) {
            secret = mintAndStore(minting.terms().get(), vendor);
        } else {
            secret = keepValue(minting.terms().get(), vendor);
        }
        if (change.shows(VendorDiff.OLD_KEYS)) {
            session.leaveUntilLast(key.resource(), () -> vendor.revokeDue(managed, secret));
        }
    }

    private StoredSecret keepValue(MintTerms terms, VendorWriter vendor) {
        ManagedSecret managed = key.secret();
        StoredSecret secret = key.liveSecret().orElseGet(() -> announce(terms));
        // Where switching the key off takes its secret along, the mark comes back so that the key is not forgotten.
        ManagedSecret putBack = key.isEnabled()
                ? managed
                : managed.issuing(ManagedSecret.PLACEHOLDER, minting.mark().retiring());
        secret = new KeyWriter(key, managed, putBack, session).converge(Optional.of(secret));
        if (change.shows(MintTerms.PROPERTY.name())) {
            vendor.updateTerms(change, managed, secret);
        }
        return secret;
    }

    private StoredSecret mintAndStore(MintTerms terms, VendorWriter vendor) {
        StoredSecret marked = announce(terms);
        if (key.liveSecret().isEmpty() && !MintMark.of(Optional.of(marked)).id().isEmpty()) {
            // A twin of this run has stored a key already.
            return new KeyWriter(key, key.secret(), session).converge(Optional.of(marked));
        }
        boolean others = key.liveSecret().isEmpty()
                ? !session.secrets().made(marked)
                : !minting.mark().projects().isEmpty();
        VendorWriter.NewKey minted = mint(marked, vendor);
        ManagedSecret wanted = holding(minted, terms, others);
        StoredSecret stored;
        try {
            stored = new KeyWriter(key, wanted, session).converge(Optional.of(marked));
        } catch (StackException failure) {
            discardUnlessStored(minted, marked, failure, vendor);
            throw failure;
        }
        if (vendor.wasTakenForLeftover(minted)) {
            wanted = holding(vendor.mint(), terms, others);
            stored = wanted.sync(stored, session);
        }
        if (MintMark.of(Optional.of(stored)).isLeaked()) {
            vendor.revokeReplaced(wanted, stored);
        }
        return stored;
    }

    /** Where the vendor clearly made no key, the mark of a secret that serves goes back to what it was. */
    private VendorWriter.NewKey mint(StoredSecret marked, VendorWriter vendor) {
        try {
            return vendor.mint();
        } catch (VendorApi.Failure failure) {
            if (!failure.isUnclear() && key.liveSecret().isPresent()) {
                key.secret()
                        .note(
                                marked,
                                now -> now.isStill(marked) ? minting.mark().unannounced() : Map.of(),
                                session);
            }
            throw failure;
        }
    }

    private ManagedSecret holding(VendorWriter.NewKey minted, MintTerms terms, boolean others) {
        boolean leaked = session.options().has(PlanOptions.Consent.REVOKE_OLD);
        return key.secret()
                .issuing(
                        minted.value(),
                        minting.mark().storing(minted.key(), minted.generation(), terms, others, leaked));
    }

    /** The mark comes first, so that no key ever exists that a destroy would not look for. */
    private StoredSecret announce(MintTerms terms) {
        Map<String, String> facts =
                minting.mark().announcing(terms, key.liveSecret().isPresent());
        ManagedSecret announcing = key.secret().issuing(Secret.withheld(), facts);
        return key.liveSecret()
                .map(live -> facts.isEmpty() ? live : announcing.remark(live, session))
                .orElseGet(() -> announcing.createPlaceholder(key.ensureStore(session), session));
    }

    /** Only where Cloudflare clearly refused the one write. After any doubt the key waits for a later apply. */
    private void discardUnlessStored(
            VendorWriter.NewKey minted, StoredSecret marked, StackException failure, VendorWriter vendor) {
        if (failure instanceof ApiException refusal
                && List.of(Fault.DENIED, Fault.REFUSED, Fault.MISSING).contains(refusal.fault())
                && session.secrets()
                        .recheck()
                        .singly(marked)
                        .map(now -> now.isStill(marked))
                        .orElse(refusal.fault() == Fault.MISSING)) {
            vendor.discard(minted);
        }
    }
}
