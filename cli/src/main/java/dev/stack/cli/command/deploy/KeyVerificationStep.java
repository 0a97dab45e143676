package dev.stack.cli.command.deploy;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.VerificationView;
import dev.stack.cloudflare.Cloudflare;
import dev.stack.cloudflare.key.KeyProperties;
import dev.stack.cloudflare.vendor.Verification;
import dev.stack.cloudflare.vendor.Verifier;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.plan.Plan;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.List;

/** Tries new key values against their vendors, between the approval of a plan and its first write. */
record KeyVerificationStep(List<Verification> verifications, List<Diagnostic> diagnostics) {
    static final Flag VERIFY =
            Flag.toggle("--verify-keys", "Check each new key with its vendor before writing anything.");
    static final Flag NO_VERIFY =
            Flag.toggle("--no-verify-keys", "Do not check new keys with their vendors, even keys with 'verify: true'.");

    static KeyVerificationStep check(
            Cloudflare.Planned planned, Cloudflare cloudflare, Arguments arguments, Console console) {
        List<Resource> keys = new ArrayList<>();
        for (Resource key : Verifier.keysWrittenBy(planned.plan())) {
            if (arguments.has(VERIFY) || key.values().flag(KeyProperties.VERIFY)) {
                keys.add(key);
            }
        }
        if (keys.isEmpty()) {
            return new KeyVerificationStep(List.of(), List.of());
        }
        if (arguments.has(NO_VERIFY)) {
            return new KeyVerificationStep(
                    List.of(),
                    keys.stream()
                            .map(key -> Diagnostic.warning(
                                            "the new key is not verified, because of " + NO_VERIFY.name(),
                                            "Run 'stack keys test' after the apply.")
                                    .about(key.address()))
                            .toList());
        }
        console.status("  verifying " + Words.count(keys.size(), "key"));
        List<Verification> verifications = new Verifier(cloudflare.api()).verify(keys, planned.account());
        console.note(VerificationView.text(verifications));
        return new KeyVerificationStep(
                verifications,
                verifications.stream()
                        .flatMap(each -> each.diagnostic().stream())
                        .toList());
    }

    boolean isShut() {
        return diagnostics.stream().anyMatch(Diagnostic::isError);
    }

    /** The plan with what was found here among its warnings, where every view of its result looks for them. */
    Plan annotate(Plan plan) {
        return plan.withWarnings(after(plan.warnings()));
    }

    /** The earlier diagnostics, and then its own. */
    List<Diagnostic> after(List<Diagnostic> earlier) {
        List<Diagnostic> all = new ArrayList<>(earlier);
        all.addAll(diagnostics);
        return all;
    }
}
