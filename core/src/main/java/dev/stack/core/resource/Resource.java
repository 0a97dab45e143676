package dev.stack.core.resource;

import dev.stack.core.mark.Lifecycle;
import dev.stack.core.mark.Owner;
import java.util.List;

/**
 * One declared resource, for one stage.
 *
 * @param address its key in the file, with the instance in brackets under {@code forEach}
 */
public record Resource(String address, ResourceKind kind, Owner owner, Lifecycle lifecycle, Values values) {

    /** Its name at the provider, which alone is its identity. */
    public String id() {
        return kind.identity(this);
    }

    /** Unique among resources of all types. */
    public String key() {
        return key(kind.name(), id());
    }

    public static String key(String type, String id) {
        return type + ":" + id;
    }

    /** Why an optional resource has no value: its variables that are unset or blank. Empty for any other resource. */
    public List<String> unsetVariables() {
        return values.secrets().stream()
                .flatMap(secret -> secret.unsetVariables().stream())
                .distinct()
                .toList();
    }

    /** Whether the resource says {@code optional: true} and its value is not at hand, being unset or left out of the run. */
    public boolean lacksOptionalValue() {
        return kind.properties().stream()
                        .anyMatch(property -> property.name().equals("optional") && values.flag(property))
                && values.secrets().stream().anyMatch(secret -> !secret.isKnown());
    }

    public boolean is(String type) {
        return kind.name().equals(type);
    }
}
