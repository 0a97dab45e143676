package dev.stack.cloudflare.models;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.inventory.Inventory;
import dev.stack.cloudflare.inventory.StoredKey;
import dev.stack.cloudflare.vendor.GatewayProbe;
import dev.stack.cloudflare.vendor.ListedModel;
import dev.stack.cloudflare.vendor.ModelLists;
import dev.stack.cloudflare.vendor.Verdict;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Json;
import dev.stack.core.value.Parallel;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What Cloudflare and the vendors say of models, through one stage's gateways and keys. Reading it never writes. */
public final class ModelCatalog {
    /**
     * A model that a key can call.
     *
     * @param listed the vendor's entry; null where only Cloudflare's prices name the model
     */
    public record AvailableModel(
            String id, @Nullable Price price, @Nullable ListedModel listed) {}

    /** With these verdicts the vendor's list is unreadable, but the key may still work. */
    private static final Set<Verdict> MAY_SERVE =
            Set.of(Verdict.RESTRICTED, Verdict.UNCHECKED, Verdict.UNREACHABLE, Verdict.BLOCKED);

    private final Map<ModelId, Price> prices = new HashMap<>();
    /** Why no price is known, or "". */
    final String priceFailure;

    private final List<ModelLists.Listing> listings;
    final LocalDate today;

    private ModelCatalog(ModelLists.PriceList priceList, List<ModelLists.Listing> listings, LocalDate today) {
        this.priceFailure =
                priceList.failure().isEmpty() ? "" : "Cloudflare's prices could not be read: " + priceList.failure();
        this.listings = listings;
        this.today = today;
        for (JsonNode row : priceList.rows()) {
            Price.of(row).ifPresent(price -> prices.put(ModelId.parse(Json.text(row, "id")), price));
        }
        // Some ids repeat their provider, as in openai/openai/gpt-5.
        Map.copyOf(prices).forEach((id, price) -> {
            if (id.name().startsWith(id.provider() + "/")) {
                prices.putIfAbsent(ModelId.parse(id.name()), price);
            }
        });
    }

    /** Reads the list of every key. A stage without a gateway is an error, so that a mistyped stage cannot pass a check. */
    public static ModelCatalog of(Api api, Stack stack, Inventory inventory) {
        return of(api, stack, inventory, provider -> true);
    }

    static ModelCatalog of(Api api, Stack stack, Inventory inventory, Predicate<String> providers) {
        ModelLists lists = new ModelLists(new GatewayProbe(api));
        Account account = inventory.account();
        if (inventory.gateways().isEmpty()) {
            throw new StackException(
                    stack.owner() + " has no gateway to ask about models",
                    "Check the stack and the stage, or apply the stage first. 'stack stages list' shows the deployed ones.");
        }
        ModelLists.PriceList priceList = lists.prices(inventory.gateways().get(0), account);
        for (int i = 1; i < inventory.gateways().size() && priceList.rows().isEmpty(); i++) {
            priceList = lists.prices(inventory.gateways().get(i), account);
        }
        List<StoredKey> keys = inventory.keys().stream()
                .filter(key -> key.status() != StoredKey.Status.DISABLED
                        && providers.test(ModelLists.providerOf(key, account)))
                .toList();
        LocalDate today = LocalDate.ofInstant(inventory.readAt(), ZoneOffset.UTC);
        return new ModelCatalog(priceList, Parallel.map(keys, key -> lists.models(key, account)), today);
    }

    /** Sorted by id. If no key could read a vendor's list, the models that Cloudflare has prices for are offered instead. */
    public List<AvailableModel> offers() {
        Map<String, AvailableModel> offers = new TreeMap<>();
        for (String provider : providers()) {
            for (ListedModel model : listedBy(provider)) {
                String id = provider + "/" + model.name();
                if (model.life() != ListedModel.Life.RETIRED) {
                    offers.putIfAbsent(id, new AvailableModel(id, prices.get(ModelId.parse(id)), model));
                }
            }
            if (fallsBackToPrices(provider)) {
                prices.forEach((id, price) -> {
                    if (id.provider().equals(provider)
                            && !id.name().endsWith(":batch")
                            && !id.name().startsWith(provider + "/")) {
                        offers.put(id.toString(), new AvailableModel(id.toString(), price, null));
                    }
                });
            }
        }
        return List.copyOf(offers.values());
    }

    /** A warning for each list that {@link #offers} lacks. */
    public List<Diagnostic> gaps() {
        List<Diagnostic> gaps = new ArrayList<>();
        if (!priceFailure.isEmpty()) {
            gaps.add(Diagnostic.warning(priceFailure, "Run the command again."));
        }
        if (listings.isEmpty()) {
            gaps.add(Diagnostic.warning(
                    "the stage has no provider keys in service", "Add an AiGatewayProviderKey, and apply."));
        }
        for (ModelLists.Listing listing : listings) {
            if (listing.verdict() != Verdict.VALID) {
                String remedy = fallsBackToPrices(listing.provider())
                        ? "Only the models that Cloudflare has a price for are shown, without dates."
                        : "'stack keys test' tries each key.";
                gaps.add(Diagnostic.warning(listing.failure(), remedy)
                        .about(listing.key().label()));
            }
        }
        return gaps;
    }

    /** The providers that the stage has keys for. */
    List<String> providers() {
        return listings.stream().map(ModelLists.Listing::provider).distinct().toList();
    }

    Optional<Price> price(ModelId id) {
        return Optional.ofNullable(prices.get(id));
    }

    /** Why the vendor's list is missing or partial, or "" if some key read all of it. */
    String listFailure(String provider) {
        List<String> failures =
                listingsOf(provider).map(ModelLists.Listing::failure).toList();
        String noKey = "the stage has no key for '" + provider + "' to ask the vendor with";
        return failures.isEmpty() ? noKey : failures.contains("") ? "" : failures.get(0);
    }

    /** The vendor's entry with this name, or else with this alias. */
    Optional<ListedModel> listed(ModelId id) {
        List<ListedModel> models = listedBy(id.provider());
        Stream<ListedModel> byName =
                models.stream().filter(model -> new ModelId(id.provider(), model.name()).equals(id));
        Stream<ListedModel> byAlias =
                models.stream().filter(model -> model.aliases().contains(id.name()));
        return Stream.concat(byName, byAlias).findFirst();
    }

    /** That entry, or else the newest dated version of the model. A list may omit the undated name, which usually means that version. */
    Optional<ListedModel> listedOrSnapshot(ModelId id) {
        Pattern dated =
                Pattern.compile(Pattern.quote(id.name().replaceFirst("-latest$", "")) + "-20\\d\\d-?\\d\\d-?\\d\\d");
        return listed(id)
                .or(() -> listedBy(id.provider()).stream()
                        .filter(model -> dated.matcher(model.name()).matches())
                        .max(Comparator.comparing(ListedModel::name)));
    }

    private boolean fallsBackToPrices(String provider) {
        return listingsOf(provider).noneMatch(listing -> listing.verdict() == Verdict.VALID)
                && listingsOf(provider).anyMatch(listing -> MAY_SERVE.contains(listing.verdict()));
    }

    private List<ListedModel> listedBy(String provider) {
        return listingsOf(provider)
                .flatMap(listing -> listing.models().stream())
                .toList();
    }

    private Stream<ModelLists.Listing> listingsOf(String provider) {
        return listings.stream().filter(listing -> listing.provider().equals(provider));
    }
}
