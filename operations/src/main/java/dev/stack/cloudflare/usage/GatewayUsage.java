package dev.stack.cloudflare.usage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.inventory.Inventory;
import dev.stack.cloudflare.inventory.StoredKey;
import dev.stack.cloudflare.key.KeyName;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The use of one gateway.
 *
 * @param tallies a key without requests is here only where the log proves that it had none
 * @param diagnostics why the figures are incomplete
 */
public record GatewayUsage(String gateway, Logs logs, Map<Payer, Tally> tallies, List<Diagnostic> diagnostics) {
    /** How much of the period's traffic the figures cover. */
    public enum Logs {
        COMPLETE,
        PARTIAL,
        OFF,
        UNAVAILABLE
    }

    static GatewayUsage of(LogReader log, Inventory inventory) {
        String gateway = log.gateway;
        Map<Payer, Tally> tallies = new TreeMap<>(Payer.ORDER);
        log.entries()
                .forEach(entry -> tallies.merge(Payer.of(entry, inventory.account()), Tally.of(entry), Tally::plus));
        Set<String> unattributed = new TreeSet<>();
        tallies.keySet().stream()
                .filter(payer -> payer.kind() == Payer.Kind.UNKNOWN)
                .forEach(payer -> unattributed.add(payer.provider()));

        List<Diagnostic> diagnostics = new ArrayList<>();
        JsonNode settings = inventory.account().gateway(gateway).orElseThrow();
        boolean off = !settings.path("collect_logs").asBoolean(true);
        if (off) {
            diagnostics.add(Diagnostic.warning(
                    "its logs are off, so its use is unknown"
                            + (tallies.isEmpty() ? "" : " beyond what was logged before"),
                    "Set 'collectLogs: true' on the gateway to count from now on."));
        }
        log.shortfall().ifPresent(diagnostics::add);
        Logs coverage = log.shortfall().isPresent() ? Logs.PARTIAL : Logs.COMPLETE;
        Logs logs = off ? Logs.OFF : log.isUnavailable() ? Logs.UNAVAILABLE : coverage;
        if (!unattributed.isEmpty()) {
            diagnostics.add(Diagnostic.warning(
                    "its logs do not name the alias for " + String.join(", ", unattributed),
                    "Those figures are for all of the provider's keys together."));
        }
        long unpriced = tallies.values().stream().mapToLong(Tally::unpriced).sum();
        if (unpriced > 0) {
            diagnostics.add(Diagnostic.warning(
                    "the cost leaves out " + Words.count(unpriced, "request") + " that Cloudflare has no estimate for",
                    "The vendor's bill has the whole cost."));
        }
        for (StoredKey key : inventory.keys()) {
            KeyName name = key.name();
            boolean isHere = key.exists() && name.gateway().equals(gateway);
            if (logs == Logs.COMPLETE && isHere && !unattributed.contains(name.provider())) {
                tallies.putIfAbsent(new Payer(name.provider(), Payer.Kind.STORED, name.alias()), Tally.NONE);
            }
        }
        diagnostics.replaceAll(each -> each.about(gateway));
        return new GatewayUsage(gateway, logs, tallies, diagnostics);
    }
}
