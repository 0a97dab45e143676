package dev.stack.cloudflare.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.UrlCredentials;
import dev.stack.core.value.Json;
import dev.stack.core.value.Redactor;
import dev.stack.core.value.Secret;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Tells the redactor the credentials in what the API sends or is sent. An update sends back those that the file does not
 * declare, and an error may echo them.
 */
final class InTransitCredentials {
    private static final Pattern WORDS_OR_MASK = Pattern.compile("(?:Bearer |Basic )?[a-z\\s_*.…•-]*");

    private static final int SHORTEST = 8;

    private InTransitCredentials() {}

    static void learn(JsonNode tree, Redactor redactor) {
        if (tree.isTextual()) {
            for (String credential : UrlCredentials.in(tree.asText())) {
                boolean hasPassword = credential.contains(":");
                learn(credential, hasPassword, redactor);
                learn(credential.substring(credential.indexOf(':') + 1), hasPassword, redactor);
            }
        } else if (tree.isObject()) {
            // An exporter's authorization is a secret's name, which plans show, unless it holds a key by mistake.
            String authorization = Json.text(tree, "authorization");
            boolean isName = tree.has("url") && authorization.matches("[\\w-]+") && !SourceFile.holdsKey(authorization);
            learn(authorization, !isName, redactor);
            // A custom provider has its headers as JSON inside a text.
            JsonNode headers = tree.path("headers");
            for (Map.Entry<String, JsonNode> header :
                    (headers.isTextual() ? Json.parse(headers.asText()).orElse(headers) : headers).properties()) {
                learn(header.getValue().asText(), SourceFile.isSensitiveName(header.getKey()), redactor);
            }
        }
        for (JsonNode child : tree) {
            learn(child, redactor);
        }
    }

    /** A harmless word such as {@code production} must not be learnt as a secret, or all output would mask it. */
    private static void learn(String value, boolean inSensitiveField, Redactor redactor) {
        if (value.isBlank() || value.equals(Secret.MASK)) {
            return;
        }
        for (String form : List.of(value, value.replaceFirst("^(?:Bearer|Basic) ", ""))) {
            if (inSensitiveField
                    && form.length() >= SHORTEST
                    && !WORDS_OR_MASK.matcher(form).matches()) {
                redactor.learn(Secret.of(form));
            } else if (form.length() >= (inSensitiveField ? SHORTEST / 2 : SHORTEST)) {
                redactor.suspect(form);
            }
        }
    }
}
