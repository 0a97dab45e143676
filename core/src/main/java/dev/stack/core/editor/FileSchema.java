package dev.stack.core.editor;

import static dev.stack.core.editor.ShapeSchema.reference;
import static dev.stack.core.editor.ShapeSchema.requiring;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.load.CommonProperties;
import dev.stack.core.mark.Owner;
import dev.stack.core.resource.ResourceKind;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Json;
import java.util.List;

/** The JSON Schema of a stack file, in draft 7, which editors support best. */
public final class FileSchema {
    private static final String TYPE = CommonProperties.TYPE.name();

    private FileSchema() {}

    /** Completes {@code top-level.json}, in which whatever follows from the code is left blank. */
    public static ObjectNode of(List<? extends ResourceKind> kinds) {
        ObjectNode schema = Json.resource(FileSchema.class, "top-level.json").deepCopy();
        schema.withObject("/properties/name")
                .put("pattern", "^" + Owner.NAME_SYNTAX + "$")
                .put("maxLength", Owner.MAX_NAME_LENGTH);
        String stage = Owner.NAME_SYNTAX.replace("[a-z0-9]", "[a-z0-9*]");
        schema.withObject("/properties/stages").set("propertyNames", ShapeSchema.keys(stage));
        ObjectNode definitions = schema.withObjectProperty("definitions");
        CommonProperties.ALL.stream()
                .filter(common -> !common.required())
                .forEach(common -> definitions.set(common.name(), ShapeSchema.of(common)));
        // The type chooses the properties, so that an editor offers and reports those of that type alone.
        ObjectNode resource = schema.withObject("/properties/resources/additionalProperties");
        ObjectNode type =
                resource.withObject("/properties/type").put("description", CommonProperties.TYPE.description());
        for (ResourceKind kind : kinds) {
            type.withArrayProperty("enum").add(kind.name());
            ObjectNode condition = requiring(List.of(TYPE));
            condition.putObject("properties").putObject(TYPE).put("const", kind.name());
            ObjectNode branch = resource.withArrayProperty("allOf").addObject().set("if", condition);
            branch.set("then", reference(kind.name()));
            definitions.set(kind.name(), kind(kind));
        }
        return schema;
    }

    private static ObjectNode kind(ResourceKind kind) {
        ObjectNode schema =
                Json.object().put("description", kind.description()).setAll(ShapeSchema.struct(kind.properties()));
        List<String> withoutValue = kind.properties().stream()
                .filter(property -> property.required() && !(property.shape() instanceof Shape.Sensitive))
                .map(Property::name)
                .toList();
        if (withoutValue.size() < schema.at("/else/required").size()) {
            ArrayNode exemptions = Json.array().add(requiring(List.of(CommonProperties.REMOVED.name())));
            kind.insteadOfValue().forEach(other -> exemptions.add(requiring(List.of(other.name()))));
            ObjectNode unlessExempt = Json.object().set("if", Json.object().set("anyOf", exemptions));
            unlessExempt.set("then", requiring(withoutValue));
            schema.set("else", unlessExempt.set("else", schema.get("else")));
        }
        for (Property common : CommonProperties.ALL) {
            schema.withObjectProperty("properties")
                    .set(common.name(), common.required() ? BooleanNode.TRUE : reference(common.name()));
        }
        return schema;
    }
}
