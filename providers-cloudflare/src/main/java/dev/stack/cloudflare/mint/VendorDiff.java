package dev.stack.cloudflare.mint;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.PlanOptions;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Shows in a plan what {@link VendorWriter} will do at the vendor, and what stands in its way. */
public record VendorDiff(RotationPolicy minting, Difference difference) {
    /** The fields that tell the writer what the plan has shown. */
    public static final String OLD_KEYS = "oldKeys";

    static final String BUDGET = "mint.budget";

    /** Shows the terms that change, and the old keys that go. */
    public void compare(boolean mints, boolean keepsValues) {
        minting.terms().ifPresent(wanted -> compareTerms(wanted, mints));
        if (mints && !minting.mark().id().isEmpty() && !difference.options().has(PlanOptions.Consent.REVOKE_OLD)) {
            difference.needs(
                    Action.ROTATE,
                    "the old key stays valid until the first apply that comes "
                            + MintMark.text(Optional.of(minting.overlap())) + " or more after this one");
        }
        // Until a first key is stored, what the secret holds may be any of them.
        boolean waits = keepsValues || (mints && minting.mark().id().isEmpty());
        if (!waits && (!minting.due().isEmpty() || (minting.mark().hasOld() && minting.mayForgetOld()))) {
            difference.field(OLD_KEYS, "valid", "revoked");
            difference.needs(
                    Action.UPDATE,
                    (minting.mark().oldGenerations().isEmpty()
                                    ? "any key that an earlier run minted and did not store"
                                    : minting.mark().isLeaked()
                                            ? "the old key"
                                            : "the overlap has passed, so the old key")
                            + " is revoked at " + minting.vendorName());
        }
        if (mints || difference.shows(OLD_KEYS) || difference.shows(BUDGET)) {
            requireCredential(
                    mints || difference.shows(BUDGET)
                            ? ""
                            : " To leave the revocation for later, pass --without-secrets.");
            requireProject("Check 'project', and that " + credential() + " is of its organisation.");
        }
        if (mints && difference.options().has(PlanOptions.Consent.REVOKE_OLD)) {
            warnIfUnknown();
        }
        if (minting.view().answer() == VendorView.Answer.NO_CREDENTIAL) {
            difference.warn(
                    minting.vendorName() + " was not asked, since " + credential()
                            + " is not set, so this plan goes by the key's mark",
                    "With that variable, a plan also notices a key that was revoked or has expired.");
        } else if (minting.view().answer() != VendorView.Answer.GIVEN) {
            difference.warn(
                    minting.vendorName() + " could not be asked, so this plan goes by the key's mark: "
                            + minting.view().trouble(),
                    minting.view().answer() == VendorView.Answer.FAILED
                            ? "Plan again to have the key checked."
                            : "Check 'mint' and " + credential() + ".");
        }
    }

    public void compareRemoval() {
        difference.field("vendorKeys", "valid", "revoked");
        difference.needs(Action.DELETE, "its keys are revoked at " + minting.vendorName());
        requireCredential("");
        if (!difference.options().has(PlanOptions.Consent.FORCE)) {
            requireProject("Check that " + credential()
                    + " is of the project's organisation. If the project is gone, pass --force.");
        }
        warnIfUnknown();
    }

    public void compareRelease() {
        difference.warn(
                "its minted key stays alive at " + minting.vendorName()
                        + ", and stack will no longer rotate or revoke it",
                "Revoke it there once nothing uses it. Its name starts with "
                        + minting.names().prefix());
    }

    private void compareTerms(MintTerms wanted, boolean mints) {
        MintMark mark = minting.mark();
        if (mark.id().isEmpty() && !mints) {
            return;
        }
        if (mints && mark.projects().size() > 1 && !mark.projects().contains(wanted.project())) {
            difference.refuse(
                    "the key is still moving between two other projects",
                    "Apply with the project that it has now until its old key is revoked.");
        }
        long told = minting.view()
                .found(mark.id())
                .map(VendorKey::cents)
                .filter(cents -> cents != VendorKey.UNTOLD && cents != wanted.cents())
                .orElse(mark.cents());
        boolean stored = !mark.id().isEmpty();
        Map<String, List<String>> sides = new LinkedHashMap<>();
        sides.put("mint.project", List.of(stored ? mark.projects().get(0) : "", wanted.project()));
        sides.put("mint.rotateAfter", List.of(MintMark.text(mark.rotateAfter()), MintMark.text(wanted.rotateAfter())));
        sides.put(
                "mint.overlap",
                List.of(
                        stored ? MintMark.text(Optional.of(mark.overlap())) : "",
                        MintMark.text(Optional.of(wanted.overlap()))));
        sides.put(
                "mint.expiresAfter", List.of(MintMark.text(mark.expiresAfter()), MintMark.text(wanted.expiresAfter())));
        if (!mints) {
            // These wait for an apply that may mint.
            sides.keySet().removeAll(List.of("mint.project", "mint.expiresAfter"));
        }
        sides.forEach((name, side) -> difference.tree(name, textOrNothing(side.get(0)), textOrNothing(side.get(1))));
        difference.tree(BUDGET, dollars(told), dollars(wanted.cents()));
        if (!mints && difference.shows(MintTerms.PROPERTY.name())) {
            difference.needs(
                    Action.UPDATE,
                    "the terms of its key differ from the file",
                    "its settings under mint differ from the file");
        }
    }

    private void warnIfUnknown() {
        if (minting.wasVendorAsked()
                && !minting.mark().id().isEmpty()
                && minting.view().found(minting.mark().id()).isEmpty()) {
            difference.warn(
                    minting.vendorName() + " does not know the stored key, so this cannot revoke it",
                    "Either it is revoked already, or " + credential() + " is of another account. Its name is "
                            + minting.names().prefix() + minting.mark().generation());
        }
    }

    private void requireProject(String remedy) {
        if (minting.view().answer() == VendorView.Answer.NO_PROJECT) {
            difference.obstruct(minting.view().trouble(), remedy);
        }
    }

    private void requireCredential(String otherwise) {
        String variable = credential();
        if (minting.view().answer() == VendorView.Answer.NO_CREDENTIAL) {
            difference.obstruct(
                    "this change needs " + variable + ", which is not set",
                    "Set it to a credential that may manage keys at " + minting.vendorName() + "." + otherwise);
        } else if (minting.view().answer() == VendorView.Answer.DENIED) {
            difference.obstruct(minting.view().trouble(), "Set " + variable + " to a credential that may manage keys.");
        }
    }

    private String credential() {
        return minting.minter().vendor().credential();
    }

    private static JsonNode textOrNothing(String text) {
        return text.isEmpty() ? MissingNode.getInstance() : TextNode.valueOf(text);
    }

    private static JsonNode dollars(long cents) {
        return cents == 0
                ? MissingNode.getInstance()
                : cents % 100 == 0 ? LongNode.valueOf(cents / 100) : DecimalNode.valueOf(BigDecimal.valueOf(cents, 2));
    }
}
