package dev.stack.core.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Secret;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one secret property. No message repeats its value. */
record SecretReader(LoadContext loading, String path, Shape.Sensitive shape) {
    /** What a shell, a CI system or an env file leaves where it was expected to fill in a variable. */
    private static final Pattern UNEXPANDED =
            Pattern.compile("\\$[A-Z_][A-Z\\d_]*|\\$\\{[\\w.]+}|\\$\\(\\w+\\)|\\$\\{\\{[\\w. ]+}}|%[A-Z_][A-Z\\d_]*%");

    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Z}\\p{Cf}&&[^ ]]");
    private static final String QUOTES = "\"'\u2018\u2019\u201C\u201D\u201E";

    private static final String LEAVE_IT_OUT =
            " To leave secrets as they are and change only the rest, pass --without-secrets.";

    /** The resource's properties are those that were read before this one. */
    Secret read(Node node, Interpolator.@Nullable Each each, JsonNode resource) {
        node.forEachScalar(Node.Scalar::hide);
        InterpolatedText value = fill(LoadContext.scalar(path, node), each, resource);
        String text = shape.exact() ? value.text() : Scalars.trim(value.text());
        boolean complete = value.unavailable.isEmpty();
        Secret secret = complete ? Secret.of(text) : Secret.withheld();
        boolean harmless = isHarmlessHeader(value);
        if (!harmless) {
            loading.secrecy().usedAsSecret(value, secret);
            warnIfWritten(value, node.position());
        }
        if (loading.secrets() == LoadContext.Secrets.NONE
                ? !harmless
                : loading.secrets() == LoadContext.Secrets.LITERAL && !value.isLiteral()) {
            return value.named(Secret.withheld());
        }
        if (isExcused(value)) {
            return value.named(Secret.unset(value.lacking()));
        }
        if (!complete) {
            throw new StackException(value.unavailable.stream()
                    .map(missing -> Diagnostic.error(missing.message(), missing.remedy() + LEAVE_IT_OUT)
                            .at(missing.position()))
                    .toList());
        }
        check(text, value.provenance());
        if (!shape.exact() && INVISIBLE.matcher(text).find()) {
            String message = path
                    + " holds an invisible character, such as a no-break space, which its receiver is likely to refuse";
            String remedy = "Type the value again, with ordinary spaces." + value.provenance();
            loading.diagnostics().warn(node.position(), message, remedy);
        }
        return value.named(secret);
    }

    /**
     * A sandbox makes up the variables that are lacking. One that is set is used as on an account, so that its mistakes
     * can be rehearsed, except in a demo.
     */
    private InterpolatedText fill(Node.Scalar scalar, Interpolator.@Nullable Each each, JsonNode resource) {
        InterpolatedText given = loading.interpolator().substitute(scalar, each, new InterpolatedText(shape, Map.of()));
        LoadContext.SandboxRun sandbox = loading.sandbox();
        boolean needed = loading.secrets() == LoadContext.Secrets.ALL
                || (loading.secrets() == LoadContext.Secrets.IF_SET && !isExcused(given));
        if (sandbox == null || !needed) {
            return given;
        }
        boolean unusable = sandbox.demo()
                && shape.form() == Shape.Sensitive.Form.KEY
                && !sandbox.values().isKey(Scalars.trim(given.text()));
        boolean whole = given.variables.size() == 1 && (unusable || given.text().isBlank());
        JsonNode form = whole ? resource : MissingNode.getInstance();
        Map<String, String> madeUp = new HashMap<>();
        for (String variable : given.variables) {
            if (unusable || given.lacking().contains(variable)) {
                madeUp.put(variable, sandbox.values().inPlaceOf(variable, form));
            }
        }
        return madeUp.isEmpty()
                ? given
                : loading.interpolator().substitute(scalar, each, new InterpolatedText(shape, madeUp));
    }

    /** Whether the resource is optional, and its variable unset. */
    private boolean isExcused(InterpolatedText value) {
        return loading.secrets() == LoadContext.Secrets.IF_SET
                && !value.lacking().isEmpty();
    }

    /** Were {@code application/json} or {@code production} a secret, it would be masked and refused everywhere else. */
    private boolean isHarmlessHeader(InterpolatedText value) {
        return shape.form() == Shape.Sensitive.Form.HEADER
                && value.isLiteral()
                && !SourceFile.isSensitiveName(path.substring(path.lastIndexOf('.') + 1))
                && !SourceFile.holdsKey(value.text());
    }

    private void warnIfWritten(InterpolatedText value, Position position) {
        boolean written = value.isLiteral()
                && !value.text().isBlank()
                && !UNEXPANDED.matcher(value.text()).matches();
        for (Node.Scalar scalar : value.scalars) {
            int fallback =
                    scalar.style() == Node.Style.VERBATIM ? -1 : scalar.text().indexOf(":-");
            written |= fallback >= 0 && SourceFile.holdsKey(scalar.text().substring(fallback));
        }
        if (written) {
            String remedy = "Keep it out of version control: use ${env.NAME} or ${file:path}.";
            loading.diagnostics().warn(position, path + " is a literal secret, written in the file", remedy);
        }
    }

    /** Each of these would replace a working key with one that cannot work. */
    private void check(String text, String provenance) {
        if (Scalars.trim(text).isEmpty()) {
            throw new StackException(path + " is blank", "Give it a value." + provenance);
        }
        int bytes = text.getBytes(UTF_8).length;
        if (bytes > shape.maxBytes()) {
            throw new StackException(
                    String.format(Locale.ROOT, "%s has %,d bytes, and the limit is %,d", path, bytes, shape.maxBytes()),
                    "Check that it is the right value." + provenance);
        }
        if (shape.form() != Shape.Sensitive.Form.KEY) {
            return;
        }
        if (UNEXPANDED.matcher(text).matches()) {
            String remedy = provenance.isEmpty()
                    ? "Write ${env.NAME}."
                    : "Set it to the key itself: stack does not expand a variable inside a variable's value.";
            throw new StackException(path + " is the name of a variable, not a key", remedy + provenance);
        }
        if (QUOTES.indexOf(text.charAt(0)) >= 0 && QUOTES.indexOf(text.charAt(text.length() - 1)) >= 0) {
            throw new StackException(
                    path + " has quotes around it, which would become part of the key", "Remove them." + provenance);
        }
    }
}
