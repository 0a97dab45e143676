package dev.stack.cli.simulator;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Text that is equal for worlds that differ only in random ids and in times that no rule tells apart. The search skips a
 * world whose key it has seen. A key that is too coarse would hide states, but could not cause a false alarm.
 */
final class StateKey {
    private static final List<Duration> AGES = Stream.of(
                    "PT10S", "PT1M", "PT10M", "PT15M", "PT1H", "P1D", "P30D", "P50D", "P60D")
            .map(Duration::parse)
            .toList();
    private static final Pattern FACT_VALUE = Pattern.compile("=[^ \\]]*");

    private StateKey() {}

    static String of(World world) {
        World.SavedPlan plan = world.savedPlan;
        return ofAccount(world)
                + world.file.settings()
                + world.lastJob
                + world.olderJob
                + shape(String.valueOf(world.history.olderComment))
                + (plan == null ? "" : plan.file() + plan.reviewed());
    }

    static String ofAccount(World world) {
        Truth truth = world.truth();
        History history = world.history;
        List<Object> parts =
                new ArrayList<>(List.of(truth.hasGateway(), truth.configs().keySet(), history.archivedProjects));
        truth.secrets()
                .forEach((address, secret) -> parts.addAll(List.of(
                        address,
                        secret.value().origin() == Truth.Origin.DECLARED
                                ? secret.value().text()
                                : secret.value().origin(),
                        shape(secret.comment()),
                        age(truth, secret.modified()))));
        parts.add(history.lastReplaced);
        parts.add(history.writtenFrom);
        parts.add(history.applied);
        parts.add(history.edited);
        parts.add(history.removalFailed);
        parts.add(history.commentIsOld);
        parts.add(history.leakIsOpen);
        for (Truth.Credential one : truth.issued()) {
            boolean inComment = truth.isInAComment(one);
            if (one.live() || truth.isStored(one) || inComment) {
                parts.add(List.of(
                        one.live(),
                        truth.isStored(one),
                        inComment,
                        one.project(),
                        age(truth, one.created()),
                        one.row().path("budget"),
                        one.row().path("limit_reset"),
                        one.hasPermission(),
                        one.isInOtherOrganisation(),
                        one.row().has("lostProjectAccess"),
                        truth.isDelivered(one),
                        Stream.of(history.everStored, history.leaked, history.handedOver, history.unrecorded)
                                .map(ids -> ids.contains(one.id()))
                                .toList()));
            }
        }
        return parts.toString();
    }

    /** A few traits, far coarser than a state: what the first secret holds and records, and how many credentials are alive. */
    static List<String> ofSituation(World world) {
        Truth truth = world.truth();
        List<String> traits = new ArrayList<>(List.of(
                "holds " + truth.value(StackFile.FIRST).map(Truth.Value::origin),
                "bound " + truth.isBound(StackFile.FIRST),
                "works " + truth.works(StackFile.FIRST),
                "delivered " + truth.stored(StackFile.FIRST).map(truth::isDelivered),
                "old "
                        + Math.min(
                                truth.live().stream()
                                        .filter(one -> !truth.isStored(one))
                                        .count(),
                                5),
                "leaked " + truth.live().stream().anyMatch(one -> world.history.leaked.contains(one.id()))));
        truth.secret(StackFile.FIRST)
                .ifPresent(secret -> traits.addAll(List.of(
                        shape(secret.comment().replaceAll(".*\\[|\\].*", "")).split(" "))));
        return traits;
    }

    /** Which facts a mark has. Their values follow from the file that wrote them, or are random. */
    private static String shape(String comment) {
        return FACT_VALUE.matcher(comment).replaceAll("");
    }

    private static long age(Truth truth, Instant then) {
        return AGES.stream()
                .filter(limit -> truth.since(then).compareTo(limit) >= 0)
                .count();
    }
}
