package dev.stack.cloudflare.models;

import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.gateway.CostRule;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.gateway.ModelReference;
import dev.stack.cloudflare.inventory.Inventory;
import dev.stack.cloudflare.vendor.ListedModel;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Words;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds the models that a file names against what Cloudflare and the vendors say. */
public final class ModelCheck {
    private static final int NOTICE_DAYS = 60;
    /** Routes and aliases are called as if they were models. */
    private static final Set<String> NO_PROVIDERS = Set.of("dynamic", "custom");

    private record Use(Resource gateway, ModelReference reference) {}

    private record Assessment(ModelStatus.Status status, String detail, String remedy, boolean fails) {
        Assessment(ModelStatus.Status status, String detail, String remedy) {
            this(status, detail, remedy, false);
        }
    }

    private final ModelCatalog catalog;

    private ModelCheck(ModelCatalog catalog) {
        this.catalog = catalog;
    }

    /** One result for each id, in the order of the file's rules. A pattern names no model, and is left out. */
    public static List<ModelStatus> run(Api api, Stack stack, Inventory inventory) {
        Map<String, List<Use>> uses = new LinkedHashMap<>();
        for (Resource gateway : stack.ofType(GatewayType.NAME)) {
            ModelReference.allIn(gateway, stack.resources()).stream()
                    .filter(reference -> !reference.model().isEmpty()
                            && !reference.id().contains("*")
                            && !NO_PROVIDERS.contains(reference.provider()))
                    .forEach(reference -> uses.computeIfAbsent(reference.id(), id -> new ArrayList<>())
                            .add(new Use(gateway, reference)));
        }
        Set<String> providers =
                uses.keySet().stream().map(id -> ModelId.parse(id).provider()).collect(Collectors.toSet());
        ModelCheck check = new ModelCheck(ModelCatalog.of(
                api, stack, inventory, provider -> providers.contains(provider) || providers.contains("")));
        return uses.entrySet().stream()
                .map(entry -> check.check(entry.getKey(), entry.getValue()))
                .toList();
    }

    private ModelStatus check(String written, List<Use> uses) {
        ModelId id = resolve(ModelId.parse(written));
        Optional<ListedModel> entry = catalog.listed(id).or(() -> catalog.snapshot(id));
        Assessment assessment = entry.filter(
                        model -> model.endsBy(catalog.today().plusDays(NOTICE_DAYS), catalog.today()))
                .map(this::retiring)
                .orElseGet(() -> lasting(id, entry, uses));
        List<String> places =
                uses.stream().map(use -> use.reference().where()).distinct().toList();
        String message = "the model '" + written + "' in " + places.get(0) + ": " + assessment.detail();
        Diagnostic diagnostic = assessment.fails()
                ? Diagnostic.error(message, assessment.remedy())
                : Diagnostic.warning(message, assessment.remedy());
        return new ModelStatus(
                written,
                assessment.status(),
                catalog.price(id).orElse(null),
                entry.map(ListedModel::ends).orElse(null),
                places,
                assessment.detail(),
                Optional.of(diagnostic
                                .at(uses.get(0).reference().modelPosition())
                                .about(uses.get(0).gateway().address()))
                        .filter(any -> !assessment.detail().isEmpty()));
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
                        guess -> catalog.listed(guess)
                                .or(() -> catalog.snapshot(guess))
                                .isPresent(),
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
            long days = ends.toEpochDay() - catalog.today().toEpochDay();
            when = days < 0
                    ? "its retirement was due on " + ends
                    : "it retires on " + ends + ", in " + Words.count(days, "day");
        }
        String remedy = model.replacement().isEmpty()
                ? "Name another model. 'stack models list' shows the choice."
                : "Name another model. The vendor suggests '" + model.replacement() + "'.";
        return new Assessment(ModelStatus.Status.RETIRING, when, remedy, true);
    }

    private Assessment lasting(ModelId id, Optional<ListedModel> entry, List<Use> uses) {
        boolean listed = catalog.listed(id).isPresent();
        boolean priced = catalog.price(id).isPresent();
        String listFailure = id.provider().isEmpty()
                ? "the stage has no key to ask a vendor with"
                : catalog.listFailure(id.provider());
        if (!listed && !listFailure.isEmpty()) {
            boolean lacksPrice = !priced && catalog.priceFailure().isEmpty();
            return new Assessment(
                    ModelStatus.Status.UNCHECKED,
                    listFailure + (lacksPrice ? "; Cloudflare lists no price for the model" : ""),
                    "Look the model up at its vendor.");
        }
        if (!catalog.priceFailure().isEmpty()) {
            return new Assessment(ModelStatus.Status.UNCHECKED, catalog.priceFailure(), "Run the command again.");
        }
        if (!priced) {
            return listed
                    ? unpriced(id, uses)
                    : new Assessment(
                            ModelStatus.Status.UNKNOWN,
                            "neither its vendor nor Cloudflare lists it",
                            "Check its spelling with 'stack models list'. A list can omit a name that works.");
        }
        if (entry.isEmpty()) {
            return new Assessment(
                    ModelStatus.Status.OK,
                    "Cloudflare has a price for it, but its vendor does not list it",
                    "Check that it is still served. A list can omit a name that works.");
        }
        return entry.get().life() == ListedModel.Life.DEPRECATED
                ? new Assessment(ModelStatus.Status.OK, "its vendor has deprecated it", "Plan for another model.")
                : new Assessment(ModelStatus.Status.OK, "", "");
    }

    private static Assessment unpriced(ModelId id, List<Use> uses) {
        Optional<CostRule> budget = uses.stream()
                .flatMap(
                        use -> CostRule.allIn(use.gateway()).stream().filter(rule -> counts(rule, id, use.reference())))
                .findFirst();
        return new Assessment(
                ModelStatus.Status.UNPRICED,
                "Cloudflare has no price for it, so "
                        + budget.map(rule -> rule.where() + " ignores").orElse("the logs omit") + " its cost",
                "Name a model that has a price, or cap the key at its vendor.",
                budget.isPresent());
    }

    private static boolean counts(CostRule budget, ModelId id, ModelReference reference) {
        return (budget.route().isEmpty()
                        || (reference.place() == ModelReference.Place.ROUTE
                                && reference.entry().equals(budget.route())))
                && (budget.providers().isEmpty()
                        || budget.providers().stream().map(ModelId::slug).anyMatch(id.provider()::equals))
                && (budget.models().isEmpty() || budget.models().stream().anyMatch(id::fits));
    }
}
