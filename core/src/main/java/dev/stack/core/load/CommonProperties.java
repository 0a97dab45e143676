package dev.stack.core.load;

import dev.stack.core.schema.Property;
import dev.stack.core.schema.Shape;
import java.util.List;

/** The properties that a resource of any type takes. */
public final class CommonProperties {
    public static final Property TYPE = Property.required("type", Shape.TEXT, "The type of the resource.");
    public static final Property STAGES = Property.optional(
            "stages",
            new Shape.ListOf(Shape.TEXT, 1),
            "The resource exists only in these stages. `*` matches any text.");
    public static final Property FOR_EACH = Property.optional(
            "forEach", new Shape.Free(), "A map or a list of names. There is one instance, `NAME[key]`, for each.");
    public static final Property RETAIN = Property.optional(
                    "retain",
                    Shape.FLAG,
                    "Where stack would delete the resource, it releases it instead. With `removed: true`, the next apply releases it.")
            .orElse(false);
    public static final Property PROTECT = Property.optional(
                    "protect", Shape.FLAG, "Deleting the resource needs `--allow-protected`, as in a protected stage.")
            .orElse(false);
    public static final Property REMOVED = Property.optional(
                    "removed",
                    Shape.FLAG,
                    "The next apply deletes the resource, even in a protected stage and without a flag. It needs no `value`.")
            .orElse(false);

    /** Not in {@link #ALL}: a type whose value may be missing lists it among its own properties. */
    public static final Property OPTIONAL = Property.optional(
                    "optional",
                    Shape.FLAG,
                    "While the variable in `value` is unset or blank, the resource is not created, and a stored value is kept.")
            .orElse(false);

    public static final List<Property> ALL = List.of(TYPE, STAGES, FOR_EACH, RETAIN, PROTECT, REMOVED);

    private CommonProperties() {}
}
