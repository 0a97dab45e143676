package dev.stack.cloudflare.stages;

import dev.stack.cloudflare.Cloudflare;
import dev.stack.cloudflare.CloudflareCatalog;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import dev.stack.core.plan.Holding;
import dev.stack.core.value.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A stage that was found by its marks.
 *
 * @param lastWrite empty if the marks are of a newer release, and no object has a time of its own
 */
public record DeployedStage(Owner owner, List<Holding> holdings, Optional<Instant> lastWrite) {
    private static final Pattern NUMBER = Pattern.compile("\\d+");

    /** Reads no more than it takes to find every mark. */
    public static List<DeployedStage> read(String stack, Cloudflare cloudflare) {
        return allOf(stack, cloudflare.observeStages(soFar -> List.of()));
    }

    /** The stages of every stack in the account. */
    public static List<DeployedStage> readAll(Cloudflare cloudflare) {
        return allOf(owner -> true, cloudflare.observeStages(soFar -> List.of()));
    }

    /** Sorted by name, with {@code pr-9} before {@code pr-10}. */
    public static List<DeployedStage> allOf(String stack, Account account) {
        return allOf(owner -> owner.stack().equals(stack), account);
    }

    private static List<DeployedStage> allOf(Predicate<Owner> wanted, Account account) {
        Map<Owner, List<Holding>> byStage =
                new TreeMap<>(Comparator.comparing(Owner::stack).thenComparing(owner -> sortKey(owner.stage())));
        for (Holding holding : CloudflareCatalog.INSTANCE.holdings(account)) {
            Optional<Owner> holder = holding.ownership().holder().filter(wanted);
            holder.ifPresent(owner ->
                    byStage.computeIfAbsent(owner, unseen -> new ArrayList<>()).add(holding));
        }
        List<DeployedStage> stages = new ArrayList<>();
        byStage.forEach((owner, holdings) -> stages.add(new DeployedStage(
                owner,
                List.copyOf(holdings),
                holdings.stream().flatMap(holding -> writes(holding, account)).max(Comparator.naturalOrder()))));
        return stages;
    }

    public String name() {
        return owner.stage();
    }

    /** Whether any of its marks forbids deletion. */
    public boolean isMarkedProtected() {
        return holdings.stream()
                .flatMap(holding -> holding.ownership().mark().stream())
                .anyMatch(mark -> mark.lifecycle().protect());
    }

    /** An update of a gateway's settings does not rewrite its claim, so the gateway's {@code modified_at} counts too. */
    private static Stream<Instant> writes(Holding holding, Account account) {
        Optional<Instant> modified = holding.type().equals(GatewayType.NAME)
                ? account.gateway(holding.id()).flatMap(gateway -> Rows.time(Json.text(gateway, "modified_at")))
                : account.secret("", holding.id()).flatMap(secret -> Rows.time(secret.modified()));
        return Stream.concat(holding.ownership().mark().map(Mark::written).stream(), modified.stream());
    }

    private static String sortKey(String stage) {
        String zeros = "0".repeat(Owner.MAX_NAME_LENGTH);
        return NUMBER.matcher(stage).replaceAll(digits -> zeros.substring(digits.end() - digits.start()) + "$0") + " "
                + stage;
    }
}
