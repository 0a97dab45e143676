package dev.stack.core.resource;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.mark.Owner;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The desired state of one stage.
 *
 * @param protect whether the file protects the whole stage
 * @param resources each after those that it refers to
 */
@API(status = API.Status.STABLE)
public record Stack(
        Owner owner,
        boolean protect,
        List<Resource> resources,
        List<Output> outputs,
        List<Diagnostic> warnings,
        Directives directives) {

    /**
     * What the file and the command line say about applying the stage.
     *
     * @param strict a hazard stops the apply unless it is accepted
     * @param account the only account that the stage may go to, or ""
     * @param removed the resources that say {@code removed: true}
     * @param targets the addresses that the run is limited to, with all that they refer to; empty for no limit
     * @param withoutValues the run neither compares nor writes secret values
     */
    public record Directives(
            boolean strict, String account, List<Resource> removed, Set<String> targets, boolean withoutValues) {
        public static final Directives NONE = new Directives(false, "", List.of(), Set.of(), false);
    }

    public Stack(
            Owner owner, boolean protect, List<Resource> resources, List<Output> outputs, List<Diagnostic> warnings) {
        this(owner, protect, resources, outputs, warnings, Directives.NONE);
    }

    /** A stage that is known by its name alone. */
    public static Stack named(Owner owner) {
        return new Stack(owner, false, List.of(), List.of(), List.of());
    }

    public List<Resource> ofType(String type) {
        return resources.stream().filter(resource -> resource.is(type)).toList();
    }

    /** The resources that the file has and wants gone: all where the stage is destroyed, else those that say so. */
    @API(status = API.Status.INTERNAL)
    public List<Resource> going(boolean destroyed) {
        return Stream.concat(destroyed ? resources.stream() : Stream.empty(), directives.removed().stream())
                .toList();
    }

    /** Whether the run may change the resource. */
    public boolean covers(Resource resource) {
        return directives.targets().isEmpty() || directives.targets().contains(resource.address());
    }
}
