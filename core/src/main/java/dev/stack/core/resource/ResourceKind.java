package dev.stack.core.resource;

import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.schema.Property;
import java.util.List;
import java.util.Optional;

/** What is known of a resource type without asking the provider: enough to load and check a file. */
public interface ResourceKind {

    /** One rule that the shapes of the properties cannot express. Each runs even where another cannot. */
    interface Check {
        void run(Resource resource, Diagnostics diagnostics);
    }

    /** As written after {@code type:}. */
    String name();

    String description();

    List<Property> properties();

    /** The properties that may stand in place of its required secret. A check of the type makes sure of exactly one. */
    default List<Property> insteadOfValue() {
        return List.of();
    }

    /** What outputs may ask of it. */
    List<String> attributes();

    String identity(Resource resource);

    /** A name that it takes in a space that several types share, in words, such as "the secret 'A'". */
    default Optional<String> sharedName(Resource resource) {
        return Optional.empty();
    }

    default List<Check> checks() {
        return List.of();
    }

    /** Rules about a resource that need the others of its stage, of whatever type. */
    default void checkAmong(Resource resource, List<Resource> all, Diagnostics diagnostics) {}

    /** Warns of what a plan will refuse unless the account makes up for it. Only {@code validate} asks, since it reads no account. */
    default void checkWithoutAccount(Resource resource, Stack stack, Diagnostics diagnostics) {}

    /** Rules about all resources of this type at once. */
    default void checkTogether(List<Resource> resources, Diagnostics diagnostics) {}
}
