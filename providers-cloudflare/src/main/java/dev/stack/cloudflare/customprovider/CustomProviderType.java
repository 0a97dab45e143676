package dev.stack.cloudflare.customprovider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.DescribedType;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.secret.Credentials;
import dev.stack.cloudflare.secret.Notes;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Holding;
import dev.stack.core.plan.Sight;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A vendor that Cloudflare does not know, shared by the account's gateways. Its mark is in its description. */
public final class CustomProviderType extends DescribedType implements CloudflareType {
    public static final String NAME = "AiGatewayCustomProvider";

    private static final int MAX_HEADERS_LENGTH = 8192;

    /** A URL that ends in a path which the vendors' SDKs add by themselves. */
    private static final String ENDS_IN_ENDPOINT =
            "(?i)https://[^/]+[^?]*?(/(?:(?:chat/)?completions|responses|messages|embeddings|moderations"
                    + "|rerank|images/(?:generations|edits)|audio/(?:speech|transcriptions|translations)|api/(?:chat|generate)"
                    + "|models/[^/:]+:\\w+|(?<=/v\\d/)(?:models|chat)))/*(?:\\?.*)?";

    public static final Shape HEADER_MAP = new Shape.MapOf(
            new Shape.Text(1, 256, "[\\w!#$%&'*+.^`|~-]+", "the name of an HTTP header"),
            new Shape.Sensitive(Shape.Sensitive.Form.HEADER, MAX_HEADERS_LENGTH));

    static final String KIND = "provider";
    static final Call LIST = Call.at("ai-gateway", "custom-providers");
    static final Property SLUG = Property.required(
            "slug",
            new Shape.Text(1, 64, "[\\w-]+", "letters, digits, '_' and '-'"),
            "Its identity in the account. Requests go to `custom-<slug>`.");
    private static final Property BASE_URL = Property.required(
            "baseUrl",
            new Shape.Text(9, 2048, "https://\\S+", "an https:// URL"),
            "A request's path, such as `/chat/completions`, is appended to it.");
    private static final Property DISPLAY_NAME =
            Property.optional("name", new Shape.Text(1, 255, "", ""), "Shown in the dashboard. By default, the slug.");
    private static final Property ENABLED = Property.flag("enabled", true, "Whether gateways may send requests to it.")
            .onWire("enable");
    static final List<Property> PLAIN = List.of(DISPLAY_NAME, BASE_URL, ENABLED);
    static final Property HEADERS = Property.optional(
            "headers",
            HEADER_MAP,
            "Headers sent with each request. Their values count as secrets. They are left alone unless declared.");
    static final Property DESCRIPTION = Property.optional(
            "description",
            Notes.SHAPE,
            "Shown in the dashboard, after the mark. It is left alone unless it is declared.");

    public static boolean isLive(String slug, Account account) {
        return LiveProvider.of(slug, account).exists();
    }

    /** What requests call the first declared custom provider that passes the test: {@code custom-<slug>}. */
    public static Optional<String> requestName(List<Resource> stage, Predicate<Resource> test) {
        return stage.stream()
                .filter(each -> each.is(NAME) && test.test(each))
                .map(custom -> ProviderConfig.CUSTOM_PREFIX + custom.id())
                .findFirst();
    }

    public CustomProviderType() {
        super(
                NAME,
                KIND,
                "A vendor that Cloudflare does not know. It belongs to the account, so each stage needs a slug of its own.",
                List.of(SLUG, DISPLAY_NAME, BASE_URL, ENABLED, HEADERS, DESCRIPTION),
                List.of("id", "slug"));
    }

    @Override
    public String identity(Resource provider) {
        return provider.values().text(SLUG);
    }

    @Override
    public List<Check> checks() {
        return List.of(
                (provider, diagnostics) -> Notes.check(provider, DESCRIPTION, diagnostics),
                CustomProviderType::checkHeaders,
                CustomProviderType::checkBaseUrl);
    }

    /** The list is read even if the file declares no provider, to find one that was removed from the file. */
    @Override
    public List<Read> reads(Stack stack, Account soFar) {
        boolean declared = !stack.ofType(NAME).isEmpty();
        List<Read> reads = new ArrayList<>(List.of(declared ? Read.list(LIST) : LiveProvider.READ));
        if (!undeclared(stack, soFar).isEmpty()) {
            soFar.gatewayIds().forEach(gateway -> reads.add(Read.configs(gateway)));
        }
        return reads;
    }

    @Override
    public List<Holding> holdings(Account account) {
        return LiveProvider.allOf(account).stream()
                .map(live -> new Holding(NAME, live.slug(), live.comment().ownership()))
                .filter(holding -> holding.ownership() != Ownership.Nobody.UNMARKED)
                .toList();
    }

    @Override
    public Ownership find(Resource provider, Account account) {
        LiveProvider live = LiveProvider.of(provider.id(), account);
        return live.exists() ? live.comment().ownership() : Ownership.Nobody.ABSENT;
    }

    @Override
    public void compare(Resource provider, Account account, Difference difference) {
        new DeclaredProvider(provider, LiveProvider.of(provider.id(), account)).compare(difference);
    }

    @Override
    public List<Sight> look(String slug, Account account) {
        return List.of(LiveProvider.of(slug, account).sight());
    }

    @Override
    public void compareRemoval(String slug, Account account, Difference difference) {
        for (ProviderConfig config : account.configs()) {
            if (config.usesCustomProvider(slug)) {
                difference.after(config.key());
                if (account.staysInUse(config, difference)) {
                    difference.requireForce(
                            "the key '" + config.secretName() + "' still uses the custom provider '" + slug + "'",
                            "Remove that key first, keep the provider with 'retain: true', or pass --force.",
                            "The key stops working once the provider is deleted.");
                }
            }
        }
    }

    @Override
    public Optional<String> attribute(Resource provider, String name, Account account) {
        return Optional.of(LiveProvider.of(provider.id(), account).text(name)).filter(text -> !text.isEmpty());
    }

    @Override
    public void converge(Change change, Session session) {
        new DeclaredProvider(change.declared(), LiveProvider.of(change.id(), session.account())).converge(session);
    }

    @Override
    public void delete(String slug, Session session) {
        session.api().delete(requireUnchanged(slug, session).call());
    }

    @Override
    public void release(String slug, Session session) {
        LiveProvider live = requireUnchanged(slug, session);
        ObjectNode unmarked = Json.object().put(DESCRIPTION.wireName(), Notes.released(live.comment()));
        session.api().object(live.call().patch(() -> unmarked));
    }

    /** Race: another run protects or adopts the provider after our plan. See {@code GuardedRacesTest.aRemoval*}. */
    private static LiveProvider requireUnchanged(String slug, Session session) {
        session.secrets().requireRemovalsUnmoved();
        List<JsonNode> rows =
                session.once("the custom providers", () -> session.api().list(LIST));
        LiveProvider seen = LiveProvider.of(slug, session.account());
        LiveProvider now = LiveProvider.among(rows, slug);
        if (now.exists() && !now.sight().equals(seen.sight())) {
            throw seen.movedMeanwhile();
        }
        return seen;
    }

    private static void checkHeaders(Resource provider, Diagnostics diagnostics) {
        JsonNode headers = provider.values().get(HEADERS);
        if (!Credentials.areWithheld(headers) && Json.revealing(headers).length() > MAX_HEADERS_LENGTH) {
            diagnostics.error(
                    provider.values().position(HEADERS),
                    "the headers, as JSON, pass the limit of " + MAX_HEADERS_LENGTH + " characters",
                    "Send fewer.");
        }
    }

    private static void checkBaseUrl(Resource provider, Diagnostics diagnostics) {
        Matcher url =
                Pattern.compile(ENDS_IN_ENDPOINT).matcher(provider.values().text(BASE_URL));
        if (url.matches()) {
            diagnostics.warn(
                    provider.values().position(BASE_URL),
                    "baseUrl ends in the endpoint " + url.group(1)
                            + ", so a request for that endpoint gets the path twice",
                    "Leave out " + url.group(1) + ": Cloudflare appends each request's path.");
        }
    }
}
