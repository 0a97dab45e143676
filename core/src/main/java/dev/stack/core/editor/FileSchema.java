package dev.stack.core.editor;

import static dev.stack.core.editor.ShapeSchema.MERGE_KEY;
import static dev.stack.core.editor.ShapeSchema.map;
import static dev.stack.core.editor.ShapeSchema.reference;
import static dev.stack.core.editor.ShapeSchema.requiring;
import static dev.stack.core.editor.ShapeSchema.type;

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

    public static ObjectNode of(List<? extends ResourceKind> kinds) {
        ObjectNode schema = Json.object()
                .put("$schema", "http://json-schema.org/draft-07/schema#")
                .put("title", "Stack file");
        schema.setAll(type("object").put("additionalProperties", false));
        schema.set("if", requiring(List.of(MERGE_KEY)));
        schema.set("else", requiring(List.of("name", "resources")));
        schema.putObject("patternProperties").putObject("^x-").put("description", "Ignored: a place for anchors.");
        ObjectNode members = schema.putObject("properties");
        members.set(
                "name",
                type("string", "integer")
                        .put("pattern", "^" + Owner.NAME_SYNTAX + "$")
                        .put("maxLength", Owner.MAX_NAME_LENGTH)
                        .put("description", "The stack's name, which its marks carry."));
        members.set(
                "strict", flag("Refuse to apply a hazard, such as a rollback of a key, unless `--accept` names it."));
        members.set("demo", flag("With `--sandbox`, work whatever the shell exports. No effect on an account."));
        addInputs(members);
        members.set("vars", type("object", "null").put("description", "Variables, read as `${var.name}`."));
        members.set(
                "stages",
                orEmpty(map(Owner.NAME_SYNTAX.replace("[a-z0-9]", "[a-z0-9*]"), stage()))
                        .put(
                                "description",
                                "The stages, by name or by a pattern with `*`. Once present, any other stage is refused."));
        members.set(
                "resources",
                map("[\\w-]+", resource(kinds))
                        .put("minProperties", 1)
                        .put("description", "The resources, by a name that only this file uses."));
        members.set(
                "outputs",
                orEmpty(map("[A-Za-z_][\\w-]*", type("string", "number", "boolean")))
                        .put(
                                "description",
                                "What `stack outputs` prints. A value may hold `${resources.NAME.ATTRIBUTE}`."));
        members.put(MERGE_KEY, true);
        ObjectNode definitions = ShapeSchema.definitions();
        CommonProperties.ALL.stream()
                .filter(common -> !common.required())
                .forEach(common -> definitions.set(common.name(), ShapeSchema.of(common)));
        kinds.forEach(kind -> definitions.set(kind.name(), kind(kind)));
        return schema.set("definitions", definitions);
    }

    private static ObjectNode stage() {
        ObjectNode stage = type("object", "null").put("additionalProperties", false);
        ObjectNode members = stage.putObject("properties");
        members.set("protect", flag("Deleting anything of the stage needs `--allow-protected`."));
        addInputs(members);
        members.set("vars", type("object", "null").put("description", "Variables that win over those at the top."));
        members.put(MERGE_KEY, true);
        return stage;
    }

    private static ObjectNode flag(String description) {
        ObjectNode flag = Json.object().put("description", description);
        flag.putArray("anyOf").add(ShapeSchema.flag()).add(type("null"));
        return flag;
    }

    /** What may stand both at the top and in a stage. */
    private static void addInputs(ObjectNode members) {
        members.set(
                "account",
                type("string", "number")
                        .put("pattern", "^[\\w-]{1,64}$")
                        .put("description", "The id of the only Cloudflare account that may be used."));
        members.set(
                "varFiles",
                type("array", "string", "null")
                        .put(
                                "description",
                                "Variable files, relative to this file. They win over `vars`, and `--var-file` wins over them.")
                        .set("items", type("string")));
    }

    /** The type chooses the properties, so that an editor offers and reports those of that type alone. */
    private static ObjectNode resource(List<? extends ResourceKind> kinds) {
        ObjectNode resource = type("object");
        resource.putObject("properties")
                .putObject(TYPE)
                .put("description", CommonProperties.TYPE.description())
                .set("enum", Json.array(kinds.stream().map(ResourceKind::name).toList()));
        resource.set("if", requiring(List.of(MERGE_KEY)));
        resource.set("else", requiring(List.of(TYPE)));
        ArrayNode branches = resource.putArray("allOf");
        for (ResourceKind kind : kinds) {
            ObjectNode condition = requiring(List.of(TYPE));
            condition.putObject("properties").putObject(TYPE).put("const", kind.name());
            branches.addObject().<ObjectNode>set("if", condition).set("then", reference(kind.name()));
        }
        return resource;
    }

    private static ObjectNode kind(ResourceKind kind) {
        ObjectNode schema =
                Json.object().put("description", kind.description()).setAll(ShapeSchema.struct(kind.properties()));
        List<String> withoutValue = kind.properties().stream()
                .filter(property -> property.required() && !(property.shape() instanceof Shape.Sensitive))
                .map(Property::name)
                .toList();
        if (withoutValue.size() < schema.at("/else/required").size()) {
            ObjectNode unlessExempt = Json.object();
            ArrayNode exemptions = unlessExempt
                    .putObject("if")
                    .putArray("anyOf")
                    .add(requiring(List.of(CommonProperties.REMOVED.name())));
            kind.insteadOfValue().forEach(other -> exemptions.add(requiring(List.of(other.name()))));
            schema.set(
                    "else",
                    unlessExempt
                            .<ObjectNode>set("then", requiring(withoutValue))
                            .set("else", schema.get("else")));
        }
        for (Property common : CommonProperties.ALL) {
            schema.withObjectProperty("properties")
                    .set(common.name(), common.required() ? BooleanNode.TRUE : reference(common.name()));
        }
        return schema;
    }

    private static ObjectNode orEmpty(ObjectNode map) {
        return map.setAll(type("object", "null"));
    }
}
