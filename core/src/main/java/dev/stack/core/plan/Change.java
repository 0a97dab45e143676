package dev.stack.core.plan;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Set;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * All that happens to one resource.
 *
 * @param address its key in the file, or its id where the file does not have it
 * @param reason why, in the words of the JSON output, which never change
 * @param after the keys of the changes that must succeed first
 * @param resource the declaration to converge on; null for a removal, and for a change that goes by the mark alone
 * @param sights what the plan saw of the live objects
 * @param explanation the reason as a person reads it
 * @param steps what the writer does
 */
@API(status = API.Status.STABLE)
public record Change(
        String address,
        String type,
        String id,
        Action action,
        String reason,
        List<FieldChange> fields,
        Set<String> after,
        @Nullable Resource resource,
        @API(status = API.Status.INTERNAL) List<Sight> sights,
        @API(status = API.Status.INTERNAL) String explanation,
        @API(status = API.Status.INTERNAL) List<Step> steps) {

    @API(status = API.Status.INTERNAL)
    public Change {}

    public Change(
            String address,
            String type,
            String id,
            Action action,
            String reason,
            List<FieldChange> fields,
            Set<String> after,
            @Nullable Resource resource,
            List<Sight> sights) {
        this(address, type, id, action, reason, fields, after, resource, sights, reason, List.of());
    }

    public Change(
            String address,
            String type,
            String id,
            Action action,
            String reason,
            List<FieldChange> fields,
            Set<String> after,
            @Nullable Resource resource) {
        this(address, type, id, action, reason, fields, after, resource, List.of());
    }

    public String key() {
        return Resource.key(type, id);
    }

    /** Whether a field of that name, or a part of one, changes. */
    public boolean shows(String name) {
        return fields.stream().anyMatch(field -> field.isPartOf(name));
    }

    /** The steps of one kind, in the order in which they were planned. */
    @API(status = API.Status.INTERNAL)
    public <T extends Step> List<T> steps(Class<T> kind) {
        return steps.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    public Resource declared() {
        return requireNonNull(resource, "a removal has no declaration");
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("address", address)
                .put("type", type)
                .put("id", id)
                .put("action", action.label())
                .put("reason", reason);
        ArrayNode list = json.putArray("fields");
        fields.forEach(field -> list.add(field.toJson()));
        return json;
    }
}
