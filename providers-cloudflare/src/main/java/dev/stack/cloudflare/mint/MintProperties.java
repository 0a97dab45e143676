package dev.stack.cloudflare.mint;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.cloudflare.credential.Budget;
import dev.stack.cloudflare.credential.Terms;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.load.CommonProperties;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Json;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The properties under {@code mint}, and what can be known to be wrong with them from the file alone. */
public final class MintProperties {
    private static final long LONGEST = Duration.ofDays(3650).toSeconds();
    private static final Duration LONGEST_AT_OPENAI = Duration.ofDays(365);
    private static final BigDecimal LARGEST_BUDGET = BigDecimal.valueOf(10_000_000);

    public static final Property ROTATE_AFTER = Property.optional(
            "rotateAfter",
            new Shape.Seconds(1, LONGEST),
            "Once the key is older, the plan rotates it. Without this, the key is never due.");

    private static final Property PROJECT = Property.optional(
            "project",
            new Shape.Text(1, 64, "[\\w-]+", "the project's id, such as proj_abc123"),
            "The project that the key belongs to. Required for `openai`.");
    public static final Property OVERLAP = Property.optional(
                    "overlap", new Shape.Seconds(0, LONGEST), "How long the old key stays valid after a rotation.")
            .orElse(Terms.USUAL_OVERLAP.toSeconds());
    private static final Property BUDGET = Property.optional(
            "budget",
            new Shape.Amount(),
            "Dollars in each `budgetPeriod`, enforced by the vendor. A rotation may refill it.");
    /** It has no default of its own, which would change the digest by which a saved plan knows a released file. */
    private static final Property BUDGET_PERIOD = Property.optional(
            "budgetPeriod",
            Shape.Choice.of("daily", "weekly", "monthly"),
            "The period of `budget`. By default `monthly`, which is all that OpenAI has.");

    private static final Property EXPIRES_AFTER = Property.optional(
            "expiresAfter",
            new Shape.Seconds(1, LONGEST),
            "The vendor's own expiry: at least twice `rotateAfter`, and at OpenAI at most 365 days. A change mints a new key.");
    private static final Property STAGES = Property.optional(
            CommonProperties.STAGES.name(),
            CommonProperties.STAGES.shape(),
            "The key is minted only in these stages, and takes its `value` in the others. `*` matches any text.");

    public static final Property MINT = Property.optional(
            "mint",
            Shape.Struct.of(PROJECT, ROTATE_AFTER, OVERLAP, BUDGET, BUDGET_PERIOD, EXPIRES_AFTER, STAGES),
            "In place of `value`: stack makes the key at the vendor, and rotates and revokes it. For `openai` and `openrouter`.");

    private MintProperties() {}

    /** Empty for a key that declares its value. */
    public static Optional<Terms> terms(Resource key) {
        JsonNode mint = key.values().get(MINT);
        if (mint.isMissingNode()) {
            return Optional.empty();
        }
        Optional<Duration> rotateAfter = duration(mint.path(ROTATE_AFTER.name()));
        Optional<Duration> overlap = duration(mint.path(OVERLAP.name())).or(() -> Optional.of(Terms.USUAL_OVERLAP));
        Optional<Duration> expiresAfter = duration(mint.path(EXPIRES_AFTER.name()));
        Budget budget = new Budget(cents(mint).longValue(), period(mint));
        String project = Json.text(mint, PROJECT.name());
        return Optional.of(new Terms(project, rotateAfter, overlap, expiresAfter, budget, "", Set.of(), ""));
    }

    /** The vendor is empty for a custom provider, whatever its slug. */
    public static void check(Resource key, Optional<Vendor> vendor, Diagnostics diagnostics) {
        Terms terms = terms(key).orElseThrow();
        JsonNode mint = key.values().get(MINT);
        Function<Property, Position> at = property -> key.values().position(MINT, property.name());
        Optional<Vendor.KeyManagement> management = vendor.flatMap(Vendor::keyManagement);
        if (management.isEmpty()) {
            List<String> minting = Vendor.ALL.stream()
                    .filter(each -> each.keyManagement().isPresent())
                    .map(Vendor::slug)
                    .toList();
            diagnostics.error(
                    key.values().position(MINT),
                    "stack cannot mint keys for this provider",
                    "Only " + String.join(" and ", minting) + " can mint. Declare 'value' instead.");
        } else if (management.get().hasProjects() == terms.project().isEmpty()) {
            boolean needed = management.get().hasProjects();
            diagnostics.error(
                    at.apply(PROJECT),
                    needed
                            ? "mint.project is required for " + vendor.get().slug()
                            : vendor.get().name() + " has no projects",
                    needed ? "Add the project's id, as in 'project: proj_abc123'." : "Remove 'project'.");
        }
        if (cents(mint).stripTrailingZeros().scale() > 0
                || mint.path(BUDGET.name()).decimalValue().compareTo(LARGEST_BUDGET) > 0) {
            diagnostics.error(
                    at.apply(BUDGET),
                    "mint.budget must be whole cents, and at most " + LARGEST_BUDGET + " dollars",
                    "Write dollars, such as 50 or 12.50.");
        }
        boolean atOpenAi = vendor.equals(Optional.of(Vendor.OPENAI));
        if (period(mint) != Budget.Period.MONTHLY && (atOpenAi || !mint.has(BUDGET.name()))) {
            diagnostics.error(
                    at.apply(BUDGET_PERIOD),
                    atOpenAi
                            ? "OpenAI has only monthly budgets"
                            : "mint.budgetPeriod limits nothing without mint.budget",
                    atOpenAi
                            ? "Remove 'budgetPeriod', and give 'budget' for a month."
                            : "Add 'budget', or remove the period.");
        }
        terms.expiresAfter().ifPresent(lifetime -> {
            if (terms.rotateAfter()
                    .filter(period -> lifetime.compareTo(period.multipliedBy(2)) >= 0)
                    .isEmpty()) {
                diagnostics.error(
                        at.apply(EXPIRES_AFTER),
                        "mint.expiresAfter leaves no room for a missed rotation, so the key could expire while it serves",
                        "Declare 'rotateAfter', and make 'expiresAfter' at least twice as long.");
            } else if (atOpenAi && lifetime.compareTo(LONGEST_AT_OPENAI) > 0) {
                diagnostics.error(
                        at.apply(EXPIRES_AFTER),
                        "OpenAI takes an expiry of at most 365 days",
                        "Write 'expiresAfter: 365d' or less, or leave it out.");
            }
        });
        checkOverlap(terms, at.apply(OVERLAP), diagnostics);
    }

    /** Also for a token. */
    public static void checkOverlap(Terms terms, Position position, Diagnostics diagnostics) {
        if (terms.rotateAfter()
                .filter(period -> period.compareTo(terms.overlap().orElse(Duration.ZERO)) <= 0)
                .isPresent()) {
            diagnostics.warn(
                    position,
                    "it is due again before its overlap ends, so old keys or tokens may pile up",
                    "Make 'overlap' shorter than 'rotateAfter'.");
        }
    }

    /** Empty where the property is not set. */
    public static Optional<Duration> duration(JsonNode seconds) {
        return seconds.isNumber() ? Optional.of(Duration.ofSeconds(seconds.asLong())) : Optional.empty();
    }

    private static BigDecimal cents(JsonNode mint) {
        return mint.path(BUDGET.name()).decimalValue().movePointRight(2);
    }

    private static Budget.Period period(JsonNode mint) {
        return Budget.Period.valueOf(
                mint.path(BUDGET_PERIOD.name()).asText("monthly").toUpperCase(Locale.ROOT));
    }
}
