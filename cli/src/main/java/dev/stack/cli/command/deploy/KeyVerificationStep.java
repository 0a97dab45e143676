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
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Words;
import java.util.List;
import java.util.stream.Stream;

/** Tries new key values against their vendors, between the approval of a plan and its first write. */
record KeyVerificationStep(List<Verification> verifications, List<Diagnostic> diagnostics) {
    static final Flag VERIFY =
            Flag.toggle("--verify-keys", "Check each new key with its vendor before writing anything.");
    static final Flag NO_VERIFY =
            Flag.toggle("--no-verify-keys", "Do not check new keys with their vendors, even keys with 'verify: true'.");

    static KeyVerificationStep check(
            Cloudflare.Planned planned, Cloudflare cloudflare, Arguments arguments, Console console) {
        List<Resource> keys = Verifier.keysWrittenBy(planned.plan()).stream()
                .filter(key -> arguments.has(VERIFY) || key.values().flag(KeyProperties.VERIFY))
                .toList();
        if (keys.isEmpty() || arguments.has(NO_VERIFY)) {
            Diagnostic skipped = Diagnostic.warning(
                    "the new key is not verified, because of " + NO_VERIFY.name(),
                    "Run 'stack keys test' after the apply.");
            return new KeyVerificationStep(
                    List.of(),
                    keys.stream().map(Resource::address).map(skipped::about).toList());
        }
        console.status("  verifying " + Words.count(keys.size(), "key"));
        List<Verification> verifications = new Verifier(cloudflare.api()).verify(keys, planned.account());
        console.note(VerificationView.text(verifications));
        Stream<Diagnostic> diagnostics = verifications.stream().flatMap(each -> each.diagnostic().stream());
        return new KeyVerificationStep(verifications, diagnostics.toList());
    }
}
