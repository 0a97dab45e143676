package dev.stack.core.load;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.LimitPassed;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.resource.ResourceKind;
import dev.stack.core.resource.Values;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The entries under {@code resources}, narrowed to one stage and expanded by {@code forEach}. */
final class Declarations {
    /** One resource before its properties are read. */
    record Declaration(
            String address,
            ResourceKind kind,
            Node.Mapping body,
            Set<String> misspelt,
            Position position,
            Interpolator.@Nullable Each each) {}

    private static final Shape.Text NAME = new Shape.Text(1, 128, "[\\w-]+", "letters, digits, '_' and '-'");

    private final Map<String, ResourceKind> kinds = new LinkedHashMap<>();
    private final String types;
    private final String stage;
    private final StackFile file;
    private final LoadContext loading;
    private final Map<String, Declaration> byAddress = new LinkedHashMap<>();
    private final Set<String> inOtherStages = new HashSet<>();
    private final Map<String, ResourceKind> repeated = new LinkedHashMap<>();
    private final Set<String> unreadable = new HashSet<>();

    Declarations(List<? extends ResourceKind> known, StackFile file, LoadContext loading) {
        known.forEach(kind -> kinds.put(kind.name(), kind));
        this.types = Words.either(kinds.keySet());
        this.stage = loading.owner().stage();
        this.file = file;
        this.loading = loading;
        Node.Mapping resources = file.section("resources", loading.diagnostics());
        if (file.lacks("resources")) {
            loading.error(
                    resources.position(),
                    "'resources' is missing or empty, which would delete everything",
                    "Check that the file is complete. To remove a stage, run 'stack destroy'.");
        }
        for (Node.Entry entry : resources.entries().values()) {
            if (loading.attempt(entry.position(), () -> declare(entry)).isEmpty()) {
                unreadable.add(entry.key());
            }
        }
    }

    Collection<Declaration> all() {
        return byAddress.values();
    }

    Optional<Declaration> at(String address) {
        return Optional.ofNullable(byAddress.get(address));
    }

    /** The resource at an address, or every instance of a name. Where there is none, the error says why. */
    List<Declaration> named(String target) {
        List<Declaration> found = all().stream()
                .filter(each ->
                        each.address().equals(target) || nameIn(each.address()).equals(target))
                .toList();
        if (found.isEmpty() && !unreadable.contains(nameIn(target))) {
            Set<String> names = new LinkedHashSet<>();
            all().forEach(each -> names.add(target.contains("[") ? each.address() : nameIn(each.address())));
            String message = "--target " + SourceFile.quote(target) + " names no resource of the stage '" + stage + "'";
            loading.diagnostics().add(Diagnostic.error(message, Suggestions.remedy(target, names)));
        }
        return found;
    }

    /** The type of a resource that has {@code forEach}, even with no instances. */
    ResourceKind kindOfRepeated(String name) {
        ResourceKind kind = unreadable.contains(name) ? null : repeated.get(name);
        if (kind == null) {
            throw byAddress.containsKey(name)
                    ? new StackException("'" + name + "' has no forEach, so it has no instances", "Leave out the [*].")
                    : missing(name, any -> true);
        }
        return kind;
    }

    boolean isInOtherStagesOnly(String address) {
        return inOtherStages.contains(nameIn(address));
    }

    /** Why nothing stands at an address. Throws {@link Values.Unavailable} where that is already reported. */
    StackException missing(String address, Predicate<ResourceKind> suitable) {
        if (unreadable.contains(nameIn(address))) {
            throw new Values.Unavailable();
        }
        if (isInOtherStagesOnly(address)) {
            return new StackException(
                    "'" + address + "' does not exist in the stage '" + stage + "'",
                    "Give both resources the same 'stages'.");
        }
        if (repeated.containsKey(address)) {
            return new StackException(
                    "'" + address + "' has forEach, so it is not one resource",
                    "Name an instance: " + address + "[NAME], or " + address
                            + "[${each.key}] under the same forEach. An output also takes " + address + "[*].");
        }
        List<String> addresses = all().stream()
                .filter(each -> suitable.test(each.kind()))
                .map(Declaration::address)
                .toList();
        // One whose own declaration is mistaken, or that is in other stages only, may still be what was meant.
        List<String> others = Stream.concat(unreadable.stream(), inOtherStages.stream())
                .sorted()
                .toList();
        boolean meansOther = Suggestions.nearest(address, addresses).isEmpty()
                && Suggestions.nearest(address, others).isPresent();
        return new StackException(
                "unknown resource " + SourceFile.quote(address),
                Suggestions.remedy(address, meansOther ? others : addresses));
    }

    private boolean declare(Node.Entry entry) {
        Scalars.text("a resource name", NAME, entry.key());
        String remedy = "Write indented lines below it, starting with 'type:' and one of " + types + ".";
        Node.Mapping body = entry.value().asMapping("a resource", remedy, loading.diagnostics());
        if (!(entry.value() instanceof Node.Mapping) && !entry.value().isNull()) {
            throw new Values.Unavailable();
        }
        ResourceKind kind = kindOf(entry, body);
        List<Property> known = new ArrayList<>(kind.properties());
        known.addAll(CommonProperties.ALL);
        Set<String> misspelt =
                PropertyHints.reportUnknown(body, known, kind.name() + " property", loading.diagnostics());
        if (!existsInStage(body, entry.position())) {
            keepSecrets(kind, body);
            return inOtherStages.add(entry.key());
        }
        Node.Entry forEach = body.entries().get(CommonProperties.FOR_EACH.name());
        if (forEach == null) {
            add(new Declaration(entry.key(), kind, body, misspelt, entry.position(), null));
            return true;
        }
        repeated.put(entry.key(), kind);
        for (Interpolator.Each each : ForEachInstances.of(forEach.value(), loading)) {
            add(new Declaration(entry.key() + "[" + each.key() + "]", kind, body, misspelt, entry.position(), each));
        }
        return true;
    }

    /** What feeds a secret in another stage is secret in this one too. Its mistakes are that stage's to report. */
    void keepSecrets(ResourceKind kind, Node.Mapping body) {
        for (Property property : kind.properties()) {
            if (property.shape() instanceof Shape.Sensitive
                    && body.get(property.name()).orElse(null) instanceof Node.Scalar scalar) {
                try {
                    InterpolatedText value = loading.interpolator().substitute(scalar, null, new InterpolatedText());
                    loading.secrecy().usedAsSecret(value, Secret.withheld());
                } catch (StackException | Values.Unavailable ofThatStage) {
                    scalar.hide();
                }
            }
        }
    }

    private ResourceKind kindOf(Node.Entry entry, Node.Mapping body) {
        Node type = body.get(CommonProperties.TYPE.name())
                .orElseThrow(() ->
                        new StackException("'" + entry.key() + "' has no type", "Add 'type:' with " + types + "."));
        String name = LoadContext.scalar("type", type).text();
        ResourceKind kind = kinds.get(name);
        if (kind == null) {
            String remedy = Suggestions.remedy(name, kinds.keySet());
            throw new StackException(type.position(), "unknown type " + SourceFile.quote(name), remedy);
        }
        return kind;
    }

    boolean existsInStage(Node.Mapping body, Position position) {
        Property stages = CommonProperties.STAGES;
        Values values = new Binder(loading, null, (address, shape) -> Optional.empty())
                .bind(body, List.of(stages), Set.of(), position);
        boolean exists = !values.has(stages);
        for (String text : Json.texts(values.get(stages))) {
            StagePattern pattern = new StagePattern(text);
            // A typo here would silently delete the resource from the stage that was meant.
            file.remedyForStray(text)
                    .ifPresent(remedy -> loading.error(
                            values.position(stages), SourceFile.quote(text) + " matches no stage", remedy));
            exists |= pattern.matches(stage);
        }
        return exists;
    }

    private void add(Declaration declaration) {
        byAddress.put(declaration.address(), declaration);
        if (byAddress.size() > Limits.RESOURCES) {
            String message =
                    String.format(Locale.ROOT, "the stage passes the limit of %,d resources", Limits.RESOURCES);
            throw new LimitPassed(declaration.position(), message, "Split the stack.");
        }
    }

    private static String nameIn(String address) {
        return address.contains("[") ? address.substring(0, address.indexOf('[')) : address;
    }
}
