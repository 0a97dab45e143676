package dev.stack.core.value;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.POJONode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A key or token. Its text and its JSON form are masked; only {@link #reveal()} gives the value. */
@API(status = API.Status.STABLE)
public final class Secret {
    public static final String MASK = "(sensitive)";

    private final @Nullable String value;
    private final List<String> variables;
    private final String origin;
    private final List<String> unsetVariables;

    private Secret(@Nullable String value, List<String> variables, String origin, List<String> unsetVariables) {
        this.value = value;
        this.variables = variables;
        this.origin = origin;
        this.unsetVariables = unsetVariables;
    }

    public static Secret of(String value) {
        return new Secret(value, List.of(), "", List.of());
    }

    /** Stands for a secret in a command that runs without its value. */
    public static Secret withheld() {
        return unset(List.of());
    }

    /** The withheld value of an optional resource, for which these variables are unset or blank. */
    @API(status = API.Status.INTERNAL)
    public static Secret unset(List<String> variables) {
        return new Secret(null, List.of(), "", List.copyOf(variables));
    }

    @API(status = API.Status.INTERNAL)
    public List<String> unsetVariables() {
        return unsetVariables;
    }

    /**
     * The same secret, able to say where it came from.
     *
     * @param variables the environment variables that it was filled in from
     * @param origin in words, such as "the environment variable A"
     */
    @API(status = API.Status.INTERNAL)
    public Secret from(List<String> variables, String origin) {
        return new Secret(value, List.copyOf(variables), origin, unsetVariables);
    }

    @API(status = API.Status.INTERNAL)
    public List<String> variables() {
        return variables;
    }

    /** What a message calls it in place of its value. */
    @API(status = API.Status.INTERNAL)
    public String origin() {
        return origin.isEmpty() ? "the stack file" : origin;
    }

    public boolean isKnown() {
        return value != null;
    }

    public String reveal() {
        if (value == null) {
            throw new IllegalStateException("this command runs without secret values");
        }
        return value;
    }

    /** This secret as a leaf of a JSON tree. */
    public JsonNode toJson() {
        return new POJONode(this);
    }

    public static Optional<Secret> in(JsonNode node) {
        return node instanceof POJONode leaf && leaf.getPojo() instanceof Secret secret
                ? Optional.of(secret)
                : Optional.empty();
    }

    /** Every secret in a tree, in document order. */
    public static List<Secret> allIn(JsonNode tree) {
        List<Secret> found = new ArrayList<>();
        in(tree).ifPresent(found::add);
        tree.forEach(child -> found.addAll(allIn(child)));
        return found;
    }

    @JsonValue
    @Override
    public String toString() {
        return MASK;
    }
}
