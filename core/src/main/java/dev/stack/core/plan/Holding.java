package dev.stack.core.plan;

import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Ownership;
import dev.stack.core.resource.Resource;
import java.time.Instant;
import java.util.Map;

/**
 * A live resource that carries a mark.
 *
 * @param type the resource type, or "" for a mark of a later release
 */
public record Holding(String type, String id, Ownership ownership) {
    /** What is left of a declared resource that has lost its mark, and is still provably the stage's. */
    public static Holding ofLostMark(Resource resource, String markKind) {
        Mark mark = new Mark(resource.owner(), markKind, resource.lifecycle(), Instant.EPOCH, Map.of());
        return new Holding(resource.kind().name(), resource.id(), mark);
    }

    public String key() {
        return Resource.key(type, id);
    }
}
