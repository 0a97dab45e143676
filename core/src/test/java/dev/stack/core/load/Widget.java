package dev.stack.core.load;

import dev.stack.core.resource.Resource;
import dev.stack.core.resource.ResourceKind;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import java.util.List;

/** A resource type with a property of each shape. */
final class Widget implements ResourceKind {
    static final Property ID = Property.optional("id", Shape.TEXT, "Its name; by default, its address.");
    static final Property TEXT = Property.optional("text", Shape.TEXT, "");
    static final Property SECRET = Property.optional("secret", new Shape.Sensitive(Shape.Sensitive.Form.KEY, 64), "");
    static final Property PEM = Property.optional("pem", new Shape.Sensitive(Shape.Sensitive.Form.EXACT, 64), "");
    static final Property PARENT = Property.optional("parent", Shape.Reference.to("Widget"), "");

    @Override
    public String name() {
        return "Widget";
    }

    @Override
    public String description() {
        return "For tests.";
    }

    @Override
    public List<Property> properties() {
        return List.of(
                ID,
                TEXT,
                SECRET,
                PEM,
                PARENT,
                CommonProperties.OPTIONAL,
                Property.optional("count", new Shape.Whole(0, 10_000), ""),
                Property.optional("flag", Shape.FLAG, ""),
                Property.optional("period", new Shape.Seconds(1, 86_400 * 30), ""),
                Property.optional("price", new Shape.Amount(), ""),
                Property.optional("mode", Shape.Choice.of("fixed", "sliding"), ""),
                Property.optional("tags", new Shape.ListOf(Shape.TEXT, 1), ""),
                Property.optional("free", new Shape.Free(), ""),
                Property.optional(
                        "headers",
                        new Shape.MapOf(Shape.TEXT, new Shape.Sensitive(Shape.Sensitive.Form.HEADER, 64)),
                        ""),
                Property.optional(
                        "retry",
                        Shape.Struct.of(
                                Property.required("attempts", new Shape.Whole(1, 5), "How often."),
                                Property.optional("delay", new Shape.Seconds(0, 60), "")
                                        .orElse(1)),
                        ""));
    }

    @Override
    public List<String> attributes() {
        return List.of("id");
    }

    @Override
    public String identity(Resource widget) {
        return widget.values().has(ID) ? widget.values().text(ID) : widget.address();
    }
}
