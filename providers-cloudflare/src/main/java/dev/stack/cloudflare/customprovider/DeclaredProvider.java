package dev.stack.cloudflare.customprovider;

import static dev.stack.cloudflare.customprovider.CustomProviderType.DESCRIPTION;
import static dev.stack.cloudflare.customprovider.CustomProviderType.HEADERS;
import static dev.stack.cloudflare.customprovider.CustomProviderType.LIST;
import static dev.stack.cloudflare.customprovider.CustomProviderType.PLAIN;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.secret.Credentials;
import dev.stack.cloudflare.secret.Notes;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Fact;
import dev.stack.core.mark.Mark;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.Trees;
import dev.stack.core.resource.Resource;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Wire;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A declared custom provider, paired with the live one, which need not exist. */
record DeclaredProvider(Resource resource, LiveProvider live) {
    /** Its presence also records that the file declared headers, so that removing them from the file clears them. */
    private static final Fact<String> HEADERS_FINGERPRINT = Fact.word("fp");

    void compare(Difference difference) {
        if (!live.exists()) {
            difference.needs(Action.CREATE, "it does not exist");
        }
        for (Property property : PLAIN) {
            if (difference.tree(property.name(), live.value(property), value(property))) {
                difference.needs(Action.UPDATE, "its settings differ from the file");
            }
        }
        difference.saw(live.sight());
        Notes.compare(resource, DESCRIPTION, live.comment(), difference);
        if (headersDiffer(difference.options())) {
            headers().fieldNames().forEachRemaining(name -> difference.sensitiveField(HEADERS.name() + "." + name));
            if (headers().isMissingNode()) {
                difference.sensitiveField(HEADERS.name());
            }
            difference.needs(Action.UPDATE, "its headers differ");
            Secret.allIn(headers()).forEach(difference::writes);
        } else if (Credentials.areWithheld(headers())) {
            difference.uncompared(HEADERS.name());
        }
    }

    void converge(Session session) {
        if (!live.exists()) {
            session.api().create(() -> write(session), () -> readBack(session));
            return;
        }
        // Race: another run changes or deletes the provider after our plan. A write would undo that, so this run
        // fails, unless the other run made the same change. See GuardedRacesTest.aProviderThatChanged*.
        DeclaredProvider now = reread(session);
        if (now.live.sight().equals(live.sight())) {
            write(session);
        } else if (!now.isSettled(session.options())) {
            throw live.movedMeanwhile();
        }
    }

    /** Race: someone creates the slug after our plan. See {@code GuardedRacesTest.aProviderThatAppeared*}. */
    private Optional<LiveProvider> readBack(Session session) {
        DeclaredProvider now = reread(session);
        if (now.live.exists() && !now.isSettled(session.options().withoutConsents())) {
            boolean isOurs = now.live.comment().ownership().belongsTo(resource.owner());
            throw Session.leftAsItIs("the custom provider '" + resource.id() + "' appeared while this ran, and it "
                    + (isOurs ? "has other settings" : "is not ours"));
        }
        return Optional.of(now.live).filter(LiveProvider::exists);
    }

    private DeclaredProvider reread(Session session) {
        return new DeclaredProvider(resource, LiveProvider.among(session.api().list(LIST), resource.id()));
    }

    private LiveProvider write(Session session) {
        ObjectNode sent = Json.object();
        Supplier<JsonNode> body = () -> sent.setAll(changes(session));
        JsonNode written = session.api().object(live.exists() ? live.call().patch(body) : LIST.post(body));
        String member = DESCRIPTION.wireName();
        Rows.requireWhole(resource.id(), Json.text(sent, member), Json.text(written, member));
        // The headers are credentials, which may read back masked.
        Rows.warnIfNotKept(resource.address(), sent.without(HEADERS.wireName()), written, session.api());
        return new LiveProvider(written);
    }

    /** The request body: the members that differ from the live provider, and the description with its mark. */
    private ObjectNode changes(Session session) {
        ObjectNode body = live.exists() ? Json.object() : Json.object().put("slug", resource.id());
        drifted().forEach(property -> body.set(property.wireName(), value(property)));
        if (headersDiffer(session.options())) {
            String json = headers().isMissingNode() ? "{}" : Json.revealing(headers());
            body.set(HEADERS.wireName(), Secret.of(json).toJson());
        }
        Map<String, String> kept =
                live.comment().ownership().mark().map(Mark::facts).orElse(Map.of());
        Mark mark = session.mark(resource, CustomProviderType.KIND, kept)
                .with(Fact.flag(Notes.DECLARED_FACT), resource.values().has(DESCRIPTION))
                .boundTo(resource.id());
        if (!Credentials.areWithheld(headers())) {
            String fingerprint =
                    Credentials.fingerprint(headers(), session.options().fingerprints());
            mark = mark.with(HEADERS_FINGERPRINT, fingerprint);
        }
        return body.put(
                DESCRIPTION.wireName(), Comment.write(mark, Notes.wanted(resource, DESCRIPTION, live.comment())));
    }

    /** Whether the live provider is the stage's, and needs no write. */
    private boolean isSettled(PlanOptions options) {
        return live.comment().ownership() instanceof Mark mark
                && mark.belongsTo(resource.owner())
                && mark.lifecycle().sameAs(resource.lifecycle())
                && drifted().findAny().isEmpty()
                && Notes.wanted(resource, DESCRIPTION, live.comment()).equals(Notes.current(live.comment()))
                && !headersDiffer(options);
    }

    private boolean headersDiffer(PlanOptions options) {
        Optional<String> recorded = live.comment().ownership().mark().flatMap(mark -> mark.get(HEADERS_FINGERPRINT));
        if (headers().isMissingNode()) {
            return recorded.isPresent()
                    || (resource.values().has(HEADERS) && !live.headers().isMissingNode());
        }
        String text = live.text(HEADERS.wireName());
        boolean maskedWhole = !text.isEmpty() && Json.parse(text).isEmpty();
        JsonNode returned = maskedWhole ? headers() : live.headers();
        return !Trees.same(returned, headers())
                || Credentials.differ(headers(), returned, recorded.orElse(""), options);
    }

    private JsonNode headers() {
        return Wire.read(HEADERS, resource.values().get(HEADERS));
    }

    /** Of the plain properties only {@code name} can be missing, and it defaults to the slug. */
    private JsonNode value(Property property) {
        JsonNode value = resource.values().get(property);
        return value.isMissingNode() ? TextNode.valueOf(resource.id()) : value;
    }

    private Stream<Property> drifted() {
        return PLAIN.stream().filter(property -> !Trees.same(live.value(property), value(property)));
    }
}
