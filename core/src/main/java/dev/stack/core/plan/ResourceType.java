package dev.stack.core.plan;

import dev.stack.core.mark.Ownership;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.ResourceKind;
import java.util.List;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * A resource type: how it compares with what is live, and how it is written. The planner settles ownership, so a type
 * compares only what is ours or about to be.
 *
 * @param <O> what the provider observed; the methods that take it are pure
 * @param <S> what the provider writes through
 */
public interface ResourceType<O, S> extends ResourceKind {

    /** Whether the file uses the resource without owning it, as it does a store. */
    default boolean isShared(Resource resource) {
        return false;
    }

    /** Whether it holds a declared value that cannot be read back, so that deleting it may lose that value. */
    default boolean holdsValue() {
        return false;
    }

    /** Whose the live resource is. Not asked of a shared one. */
    Ownership find(Resource resource, O observed);

    /** Records how the live resource differs from the declared one, and anything that forbids the change. */
    void compare(Resource resource, O observed, Difference difference);

    /** The live objects that deleting or releasing the resource rests on. */
    default List<Sight> look(String id, O observed) {
        return List.of();
    }

    /** Records what must go before this resource does, and anything that forbids its deletion. */
    default void compareRemoval(String id, O observed, Difference difference) {}

    /** Records what releasing it leaves behind. */
    default void compareRelease(String id, O observed, Difference difference) {}

    /** Records the rotations and revocations that are due by the resource's mark. Its change then has no declaration. */
    @API(status = API.Status.INTERNAL)
    default void compareDue(String id, O observed, Difference difference) {}

    /** Empty where the resource is not live. */
    Optional<String> attribute(Resource resource, String name, O observed);

    /** Ensures that the resource exists and syncs it. Must succeed from wherever an earlier attempt stopped. */
    void converge(Change change, S session);

    /** What {@link #converge} left to be done after the removals, such as deleting a part of the resource. */
    Optional<Runnable> remainder(Change change, S session);

    /** The work of that kind which the change has asked for. */
    @API(status = API.Status.INTERNAL)
    default Optional<Runnable> followUp(FollowUp kind, Change change, S session) {
        return kind == FollowUp.REMAINDER ? remainder(change, session) : Optional.empty();
    }

    /** Succeeds if the resource is already gone. */
    void delete(String id, S session);

    /** Removes the mark and leaves the resource. */
    void release(String id, S session);
}
