package dev.stack.core.diagnostic;

import dev.stack.core.value.Secret;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The credentials inside URLs: a user and password, a parameter with a telling name, and any part that looks like a key. */
public final class UrlCredentials {
    private static final Pattern AFTER_SCHEME = Pattern.compile("(?<=[A-Za-z\\d]://)[^\\s\"]+");

    /** Up to the last @ of the host. A password may also hold an unescaped slash, and is then no port. */
    private static final Pattern USER = Pattern.compile("^(?:[^/?#]+|[^/?#:\\[]*+:(?!\\d+/)[^@]*+)(?=@)");

    private static final Pattern PARAMETER =
            Pattern.compile("(?i)(?<=[?&;#])[\\w.%-]{0,64}?(?:key|token|secret|pass|password|passwd|pwd"
                    + "|auth|authorization|credentials?|sig|signature|code)=([^&;#']+)");
    private static final Pattern WORD = Pattern.compile("[\\w+%-]+=*");

    private UrlCredentials() {}

    /** Each credential in each URL of the text. */
    public static List<String> in(String text) {
        List<String> found = new ArrayList<>();
        replace(text, credential -> {
            found.add(credential);
            return "";
        });
        return found;
    }

    /** The text with each credential masked, except for what is shown by design, such as an account's id. */
    public static String mask(String text, Predicate<String> allowed) {
        return replace(text, credential -> allowed.test(credential) ? credential : Secret.MASK);
    }

    private static String replace(String text, UnaryOperator<String> edit) {
        return text.contains("://")
                ? AFTER_SCHEME.matcher(text).replaceAll(url -> Matcher.quoteReplacement(inOne(url.group(), edit)))
                : text;
    }

    private static String inOne(String url, UnaryOperator<String> edit) {
        Matcher user = USER.matcher(url);
        int host = user.find() ? user.end() : 0;
        int path = host;
        while (path < url.length() && "/?#".indexOf(url.charAt(path)) < 0) {
            path++;
        }
        String rest = PARAMETER
                .matcher(url.substring(path))
                .replaceAll(parameter ->
                        Matcher.quoteReplacement(parameter.group().substring(0, parameter.start(1) - parameter.start())
                                + edit.apply(parameter.group(1))));
        UnaryOperator<String> editKey = word -> KeyMasking.holdsKey(word) ? edit.apply(word) : word;
        String login = host == 0 ? "" : edit.apply(url.substring(0, host));
        String tail = WORD.matcher(rest).replaceAll(word -> Matcher.quoteReplacement(editKey.apply(word.group())));
        return login + url.substring(host, path) + tail;
    }
}
