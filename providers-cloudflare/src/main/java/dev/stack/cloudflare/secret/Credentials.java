package dev.stack.cloudflare.secret;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.PlanOptions.Consent;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The secrets inside a setting, such as an exporter's headers. Cloudflare may return them as they are or masked, so a
 * fingerprint tells whether the file moved, and the returned text, unless it is a mask, whether the dashboard did.
 */
public final class Credentials {
    private static final Pattern MASK =
            Pattern.compile("(?i)^$|\\*{3}|•|…|\\.{3}|x{8}|(?:^|\\s)\\W*(?:redacted|masked|hidden)\\W*$");

    private Credentials() {}

    public static boolean areWithheld(JsonNode declared) {
        return Secret.allIn(declared).stream().anyMatch(secret -> !secret.isKnown());
    }

    public static boolean areMasked(JsonNode live) {
        return Secret.allIn(live).stream().anyMatch(Credentials::isMask);
    }

    /** An empty credential is a mask where the file declares one, and anywhere else means that there is none. */
    public static JsonNode withoutUnset(JsonNode live, JsonNode declared) {
        JsonNode copy = live.deepCopy();
        dropUnset(copy, declared);
        return copy;
    }

    private static void dropUnset(JsonNode live, JsonNode declared) {
        live.properties().removeIf(member -> isEmpty(member.getValue()) && !declared.has(member.getKey()));
        live.forEachEntry((name, member) -> dropUnset(member, declared.path(name)));
        for (int i = 0; live.isArray() && i < live.size(); i++) {
            dropUnset(live.get(i), declared.path(i));
        }
    }

    private static boolean isEmpty(JsonNode value) {
        return Secret.in(value).map(Secret::reveal).equals(Optional.of(""));
    }

    /** The fingerprint to record; "" where the setting holds no secret, or its values are not at hand. */
    public static String fingerprint(JsonNode declared, Fingerprints fingerprints) {
        return Secret.allIn(declared).isEmpty() || areWithheld(declared) ? "" : fingerprints.of(joined(declared));
    }

    public static boolean match(JsonNode declared, String recorded, Fingerprints fingerprints) {
        return !areWithheld(declared) && fingerprints.compare(recorded, joined(declared)) == Fingerprints.Match.SAME;
    }

    /** Whether the declared credentials have to be written. Both trees are normalised. */
    public static boolean differ(JsonNode declared, JsonNode live, String recorded, PlanOptions options) {
        List<Secret> wanted = Secret.allIn(declared);
        if (wanted.isEmpty() || areWithheld(declared)) {
            return false;
        }
        List<Secret> returned = Secret.allIn(live);
        if (options.has(Consent.REWRITE_SECRETS) || returned.size() != wanted.size()) {
            return true;
        }
        for (int i = 0; i < wanted.size(); i++) {
            if (!isMask(returned.get(i))
                    && !returned.get(i).reveal().equals(wanted.get(i).reveal())) {
                return true;
            }
        }
        return !match(declared, recorded, options.fingerprints());
    }

    private static boolean isMask(Secret returned) {
        return MASK.matcher(returned.reveal()).find();
    }

    private static String joined(JsonNode tree) {
        return Json.revealing(Json.array()
                .addAll(Secret.allIn(tree).stream().map(Secret::toJson).toList()));
    }
}
