package dev.stack.core.load;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.core.schema.Shape;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides which of a secret's variables get made-up values. A variable that is set is used as on an account, so that
 * its mistakes can be rehearsed, except in a demo.
 *
 * @param demo the file says {@code demo: true}, and so must work whatever the reader's shell exports
 */
record SandboxRun(MadeUpValues values, boolean demo) {
    /** By variable. Empty where the secret is read as it is. */
    Map<String, String> replacements(InterpolatedText secret, Shape.Sensitive shape, JsonNode resource) {
        boolean unusable =
                demo && shape.form() == Shape.Sensitive.Form.KEY && !values.isKey(Scalars.trim(secret.text()));
        List<String> replaced = unusable ? secret.variables : secret.lacking();
        boolean whole =
                secret.variables.size() == 1 && (unusable || secret.text().isBlank());
        Map<String, String> replacements = new HashMap<>();
        secret.variables.stream()
                .filter(replaced::contains)
                .forEach(variable -> replacements.put(
                        variable, values.inPlaceOf(variable, whole ? resource : MissingNode.getInstance())));
        return replacements;
    }
}
