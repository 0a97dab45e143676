package dev.stack.cloudflare.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.value.Redactor;
import dev.stack.core.value.Secret;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Quotes a reply without the pieces of a key that vendors put in their errors. */
public final class ErrorExcerpt {
    private static final int READ_CHARACTERS = 2000;

    /** Vendors show as little as this of either end, which is less than the redactor takes for a leak. */
    private static final int END = 4;

    private static final Pattern STARRED = Pattern.compile("\\S*(?:\\*{2}|(?:\\.{3}|\u2026)\\w)\\S*");
    private static final Pattern WORD = Pattern.compile("[\\w-]{" + END + ",}");

    private ErrorExcerpt() {}

    /** The message as it came, from wherever this sender keeps it. It is not fit to be shown. */
    public static String messageOf(Http.Reply reply) {
        JsonNode json = reply.json();
        boolean isPlainText = json.isMissingNode() && !reply.body().strip().startsWith("<");
        String message = Stream.of(
                        "/error/message", "/error", "/message", "/detail", "/error/0/message", "/errors/0/message")
                .map(json::at)
                .filter(JsonNode::isTextual)
                .map(JsonNode::asText)
                .findFirst()
                .orElse(isPlainText ? reply.body() : "");
        return message.substring(0, Math.min(message.length(), READ_CHARACTERS));
    }

    /** The status and the message. The key is withheld where only the gateway has it. */
    public static String of(Http.Reply reply, Secret key, Redactor redactor) {
        String said = scrub(messageOf(reply), key, redactor);
        return "HTTP " + reply.status() + (said.isEmpty() ? "" : ": " + said);
    }

    static String scrub(String text, Secret key, Redactor redactor) {
        String unstarred = STARRED.matcher(redactor.scrub(text)).replaceAll(Secret.MASK);
        String withoutEnds =
                WORD.matcher(unstarred).replaceAll(word -> isEndOf(key, word.group()) ? Secret.MASK : word.group());
        return SourceFile.withoutKeys(withoutEnds.replaceAll("\\s+", " ").strip());
    }

    private static boolean isEndOf(Secret key, String word) {
        return key.isKnown()
                && (key.reveal().startsWith(word) || key.reveal().endsWith(word.substring(word.length() - END)));
    }
}
