package dev.stack.cloudflare.models;

import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.gateway.GatewayRule;
import dev.stack.cloudflare.gateway.GatewayRule.Reference;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.inventory.Inventory;
import dev.stack.cloudflare.models.ModelStatus.Status;
import dev.stack.cloudflare.vendor.ListedModel;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Words;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks the models that a file names against Cloudflare's prices and the vendors' lists. */
public record ModelCheck(ModelCatalog catalog, List<GatewayRule> rules) {
    private static final int NOTICE_DAYS = 60;
    /** The prefixes of routes and model aliases, which stand where a provider does and are none. */
    private static final Set<String> NO_PROVIDERS = Set.of("dynamic", "custom");

    private record Assessment(Status status, String detail, String remedy, boolean fails) {
        Assessment(Status status, String detail, String remedy) {
            this(status, detail, remedy, false);
        }
    }

    /** One result for each id, in the order of the file's rules. A pattern names no model, and is left out. */
    public static List<ModelStatus> run(Api api, Stack stack, Inventory inventory) {
        List<GatewayRule> rules = stack.ofType(GatewayType.NAME).stream()
                .flatMap(gateway -> GatewayRule.allIn(gateway, stack.resources()))
                .toList();
        Map<String, List<Reference>> uses = rules.stream()
                .flatMap(GatewayRule::references)
                .filter(use ->
                        !use.model().isEmpty() && !use.id().contains("*") && !NO_PROVIDERS.contains(use.provider()))
                .collect(Collectors.groupingBy(Reference::id, LinkedHashMap::new, Collectors.toList()));
        Set<String> providers =
                uses.keySet().stream().map(id -> ModelId.parse(id).provider()).collect(Collectors.toSet());
        Predicate<String> named = provider -> providers.contains(provider) || providers.contains("");
        ModelCheck check = new ModelCheck(ModelCatalog.of(api, stack, inventory, named), rules);
        return uses.entrySet().stream()
                .map(entry -> check.check(entry.getKey(), entry.getValue()))
                .toList();
    }

    private ModelStatus check(String written, List<Reference> uses) {
        ModelId id = resolve(ModelId.parse(written));
        Optional<ListedModel> entry = catalog.listedOrSnapshot(id);
        Assessment assessment = entry.filter(model -> model.endsBy(catalog.today.plusDays(NOTICE_DAYS), catalog.today))
                .map(this::retiring)
                .orElseGet(() -> assessCurrent(id, entry, uses));
        List<String> places =
                uses.stream().map(use -> use.rule().where()).distinct().toList();
        String message = "the model '" + written + "' in " + places.get(0) + ": " + assessment.detail();
        Diagnostic diagnostic = assessment.fails()
                ? Diagnostic.error(message, assessment.remedy())
                : Diagnostic.warning(message, assessment.remedy());
        Diagnostic placed = diagnostic
                .at(uses.get(0).modelPosition())
                .about(uses.get(0).rule().gateway().address());
        Optional<Diagnostic> told = assessment.detail().isEmpty() ? Optional.empty() : Optional.of(placed);
        LocalDate ends = entry.map(ListedModel::ends).orElse(null);
        return new ModelStatus(
                written, assessment.status(), catalog.price(id).orElse(null), ends, places, assessment.detail(), told);
    }

    /** A bare name is looked for at each provider that the stage has a key for. */
    private ModelId resolve(ModelId id) {
        if (!id.provider().isEmpty()) {
            return id;
        }
        List<ModelId> guesses = catalog.providers().stream()
                .map(provider -> new ModelId(provider, id.name()))
                .toList();
        return Stream.<Predicate<ModelId>>of(
                        guess -> catalog.listedOrSnapshot(guess).isPresent(),
                        guess -> catalog.price(guess).isPresent(),
                        guess -> !catalog.listFailure(guess.provider()).isEmpty(),
                        guess -> true)
                .flatMap(test -> guesses.stream().filter(test))
                .findFirst()
                .orElse(id);
    }

    private Assessment retiring(ListedModel model) {
        LocalDate ends = model.ends();
        String when;
        if (ends == null || model.life() == ListedModel.Life.RETIRED) {
            when = "it is retired" + (ends == null ? "" : ", since " + ends);
        } else {
            long days = ends.toEpochDay() - catalog.today.toEpochDay();
            when = days < 0
                    ? "its retirement was due on " + ends
                    : "it retires on " + ends + ", in " + Words.count(days, "day");
        }
        String remedy = model.replacement().isEmpty()
                ? "Name another model. 'stack models list' shows the choice."
                : "Name another model. The vendor suggests '" + model.replacement() + "'.";
        return new Assessment(Status.RETIRING, when, remedy, true);
    }

    private Assessment assessCurrent(ModelId id, Optional<ListedModel> entry, List<Reference> uses) {
        boolean listed = catalog.listed(id).isPresent();
        boolean priced = catalog.price(id).isPresent();
        String listFailure = id.provider().isEmpty()
                ? "the stage has no key to ask a vendor with"
                : catalog.listFailure(id.provider());
        if (!listed && !listFailure.isEmpty()) {
            boolean lacksPrice = !priced && catalog.priceFailure.isEmpty();
            String detail = listFailure + (lacksPrice ? "; Cloudflare lists no price for the model" : "");
            return new Assessment(Status.UNCHECKED, detail, "Look the model up at its vendor.");
        }
        if (!catalog.priceFailure.isEmpty()) {
            return new Assessment(Status.UNCHECKED, catalog.priceFailure, "Run the command again.");
        }
        if (!priced) {
            String remedy = "Check its spelling with 'stack models list'. A list can omit a name that works.";
            return listed
                    ? unpriced(id, uses)
                    : new Assessment(Status.UNKNOWN, "neither its vendor nor Cloudflare lists it", remedy);
        }
        if (entry.isEmpty()) {
            String remedy = "Check that it is still served. A list can omit a name that works.";
            return new Assessment(Status.OK, "Cloudflare has a price for it, but its vendor does not list it", remedy);
        }
        return entry.get().life() == ListedModel.Life.DEPRECATED
                ? new Assessment(Status.OK, "its vendor has deprecated it", "Plan for another model.")
                : new Assessment(Status.OK, "", "");
    }

    private Assessment unpriced(ModelId id, List<Reference> uses) {
        Optional<String> budget = uses.stream()
                .flatMap(use -> rules.stream()
                        .filter(rule -> counts(rule, id, use))
                        .sorted(Comparator.comparing(GatewayRule::kind).reversed()))
                .map(rule -> (rule.isRoute() ? "the cost limit of " : "") + rule.where())
                .findFirst();
        String effect = budget.map(rule -> rule + " ignores").orElse("the logs omit") + " its cost";
        String remedy = "Name a model that has a price, or cap the key at its vendor.";
        return new Assessment(
                Status.UNPRICED, "Cloudflare has no price for it, so " + effect, remedy, budget.isPresent());
    }

    /** A route's cost limit counts that route's requests. Any other counts all of its gateway's that it covers. */
    private static boolean counts(GatewayRule rule, ModelId id, Reference use) {
        if (!rule.limitsCost() || !rule.gateway().equals(use.rule().gateway())) {
            return false;
        }
        return rule.isRoute()
                ? rule.equals(use.rule())
                : covers(rule.coveredProviders(), slug -> ModelId.slug(slug).equals(id.provider()))
                        && covers(rule.coveredModels(), id::fits);
    }

    private static boolean covers(Stream<Reference> named, Predicate<String> fits) {
        List<String> ids = named.map(Reference::id).toList();
        return ids.isEmpty() || ids.stream().anyMatch(fits);
    }
}
