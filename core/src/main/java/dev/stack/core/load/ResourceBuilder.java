package dev.stack.core.load;

import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.Declarations.Declaration;
import dev.stack.core.mark.Lifecycle;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.ResourceKind;
import dev.stack.core.resource.Values;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Builds each declared resource after those that it refers to, and runs the checks of its type. */
final class ResourceBuilder {
    private final Declarations declarations;
    private final LoadContext loading;
    private final boolean protect;
    private final Map<String, Resource> built = new LinkedHashMap<>();
    private final Set<String> underWay = new HashSet<>();
    private final Set<String> removed = new HashSet<>();
    private final List<Resource> identifiedAsRemoved = new ArrayList<>();
    private boolean pastTargets;

    ResourceBuilder(Declarations declarations, LoadContext loading, boolean protect) {
        this.declarations = declarations;
        this.loading = loading;
        this.protect = protect;
    }

    /** Builds the targets, so that all that is built later needs no values. Returns them with what they refer to. */
    Set<String> limitTo(List<String> targets) {
        targets.forEach(target -> declarations.named(target).forEach(this::build));
        pastTargets = !targets.isEmpty();
        return Set.copyOf(built.keySet());
    }

    /** Those that say {@code removed: true}, once {@link #all} has run. */
    List<Resource> removed() {
        return identifiedAsRemoved;
    }

    boolean isRemoved(Resource resource) {
        return removed.contains(resource.address());
    }

    /** Those that stay and whose identity is known, which is all of them unless an error was reported. */
    List<Resource> all() {
        declarations.all().forEach(this::build);
        List<Resource> identified = new ArrayList<>();
        Map<ResourceKind, List<Resource>> byKind = new LinkedHashMap<>();
        Map<String, Resource> byName = new HashMap<>();
        for (Resource resource : built.values()) {
            ResourceKind kind = resource.kind();
            if (isRemoved(resource)) {
                check(resource, () -> {
                    reserve(kind.name() + " '" + resource.id() + "'", resource, byName);
                    identifiedAsRemoved.add(resource);
                });
                continue;
            }
            resource.values().targets().stream()
                    .filter(this::isRemoved)
                    .forEach(target -> loading.error(
                            resource.values().position(),
                            "'" + resource.address() + "' refers to '" + target.address() + "', which is removed",
                            "Give it 'removed: true' as well, or refer to another resource."));
            kind.checks().forEach(check -> check(resource, () -> check.run(resource, loading.diagnostics())));
            check(resource, () -> {
                if (reserve(kind.name() + " '" + resource.id() + "'", resource, byName)) {
                    identified.add(resource);
                    byKind.computeIfAbsent(kind, unseen -> new ArrayList<>()).add(resource);
                    kind.sharedName(resource).ifPresent(name -> reserve(name, resource, byName));
                }
            });
        }
        byKind.forEach((kind, resources) ->
                check(resources.get(0), () -> kind.checkTogether(resources, loading.diagnostics())));
        for (Resource resource : identified) {
            check(resource, () -> resource.kind().checkAmong(resource, identified, loading.diagnostics()));
        }
        return identified;
    }

    Resource at(String address) {
        return build(declarations.at(address).orElseThrow(() -> declarations.missing(address, kind -> true)));
    }

    private Resource build(Declaration declaration) {
        Resource known = built.get(declaration.address());
        if (known != null) {
            return known;
        }
        underWay.add(declaration.address());
        boolean isRemoved = says(CommonProperties.REMOVED, declaration);
        Node.Mapping body = valueOrItsSubstitute(declaration);
        List<Property> properties = new ArrayList<>(declaration.kind().properties());
        if (isRemoved) {
            removed.add(declaration.address());
        }
        if (isRemoved
                || declaration.kind().insteadOfValue().stream()
                        .anyMatch(other -> body.entries().containsKey(other.name()))) {
            properties.replaceAll(property -> property.shape() instanceof Shape.Sensitive
                    ? Property.optional(property.name(), property.shape(), property.description())
                    : property);
        }
        properties.addAll(List.of(CommonProperties.PROTECT, CommonProperties.RETAIN));
        LoadContext.Secrets secrets = isRemoved || pastTargets ? LoadContext.Secrets.NONE : loading.secrets();
        if (secrets == LoadContext.Secrets.ALL
                && properties.contains(CommonProperties.OPTIONAL)
                && says(CommonProperties.OPTIONAL, declaration)) {
            secrets = LoadContext.Secrets.IF_SET;
        }
        Values values = new Binder(loading.with(secrets), declaration.each(), this::target)
                .bind(body, properties, declaration.misspelt(), declaration.position());
        Supplier<Lifecycle> guards = () ->
                new Lifecycle(protect || values.flag(CommonProperties.PROTECT), values.flag(CommonProperties.RETAIN));
        Lifecycle lifecycle = loading.attempt(declaration.position(), guards).orElse(Lifecycle.PLAIN);
        Resource resource = new Resource(declaration.address(), declaration.kind(), loading.owner(), lifecycle, values);
        underWay.remove(declaration.address());
        built.put(declaration.address(), resource);
        return resource;
    }

    /** A property that stands in for the value may list its stages. Each stage then has one of the two, and reads only that. */
    private Node.Mapping valueOrItsSubstitute(Declaration declaration) {
        Map<String, Node.Entry> entries = new LinkedHashMap<>(declaration.body().entries());
        for (Property substitute : declaration.kind().insteadOfValue()) {
            if (declaration.body().get(substitute.name()).orElse(null) instanceof Node.Mapping terms
                    && terms.get(CommonProperties.STAGES.name()).isPresent()) {
                if (loading.attempt(terms.position(), () -> declarations.existsInStage(terms, terms.position()))
                        .orElse(true)) {
                    declarations.keepSecrets(declaration.kind(), declaration.body());
                    declaration.kind().properties().stream()
                            .filter(property -> property.shape() instanceof Shape.Sensitive)
                            .forEach(value -> entries.remove(value.name()));
                } else {
                    entries.remove(substitute.name());
                }
            }
        }
        return new Node.Mapping(entries, declaration.body().position());
    }

    /** A flag with a mistake counts as set, so that a missing value is not reported as well. */
    private boolean says(Property flag, Declaration declaration) {
        Position at = declaration.position();
        Supplier<Boolean> isSet = () -> new Binder(loading, declaration.each(), this::target)
                .bind(declaration.body(), List.of(flag), Set.of(), at)
                .flag(flag);
        return declaration.body().entries().containsKey(flag.name())
                && loading.attempt(at, isSet).orElse(true);
    }

    private Optional<Resource> target(String address, Shape.Reference shape) {
        Optional<Declaration> found = declarations.at(address);
        boolean fits = found.isPresent() && found.get().kind().name().equals(shape.type());
        if (!fits && shape.otherwise() != null) {
            return Optional.empty();
        }
        Declaration declaration = found.orElseThrow(
                () -> declarations.missing(address, kind -> kind.name().equals(shape.type())));
        String remedy = "Name a resource of type " + shape.type() + ".";
        if (underWay.contains(address)) {
            throw new StackException("cyclic reference: '" + address + "' leads back to itself", remedy);
        }
        if (!fits) {
            throw new StackException(
                    "'" + address + "' is of type " + declaration.kind().name() + ", not " + shape.type(), remedy);
        }
        return Optional.of(build(declaration));
    }

    /** Case is ignored, since the provider may ignore it. */
    private boolean reserve(String name, Resource resource, Map<String, Resource> byName) {
        Resource first = byName.putIfAbsent(name.toLowerCase(Locale.ROOT), resource);
        if (first != null) {
            Position at = resource.values().position();
            Position firstAt = first.values().position();
            String both = "'" + resource.address() + "' and '" + first.address() + "' (line " + firstAt.line() + ")";
            String remedy = firstAt.equals(at)
                    ? "Put ${each.key} in the property that names it, such as its id."
                    : "Remove one, or give it another name.";
            loading.error(at, both + " both declare " + name, remedy);
        }
        return first == null;
    }

    private void check(Resource resource, Runnable check) {
        loading.attempt(resource.values().position(), () -> {
            check.run();
            return resource;
        });
    }
}
