package dev.stack.cloudflare.sandbox.vendors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.core.value.Json;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills in the JSON templates of the vendors' replies. */
final class Templates {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");

    private Templates() {}

    /** A copy with each {@code {{name}}} replaced. A placeholder that is a whole text takes the type of its value. */
    static JsonNode fill(JsonNode template, JsonNode values) {
        return Json.replaceTexts(template, name -> name, text -> fill(PLACEHOLDER.matcher(text), values));
    }

    private static JsonNode fill(Matcher placeholders, JsonNode values) {
        return placeholders.matches()
                ? values.required(placeholders.group(1))
                : TextNode.valueOf(placeholders.replaceAll(found ->
                        Matcher.quoteReplacement(values.required(found.group(1)).asText())));
    }
}
