package dev.stack.cloudflare.account;

import dev.stack.core.schema.Property;
import java.util.List;

/** Holds what is constant about a resource type, so that the type's own class is left with its behaviour. */
public abstract class DescribedType implements CloudflareType {
    private final String name;
    private final String markKind;
    private final String description;
    private final List<Property> properties;
    private final List<String> attributes;

    protected DescribedType(
            String name, String markKind, String description, List<Property> properties, List<String> attributes) {
        this.name = name;
        this.markKind = markKind;
        this.description = description;
        this.properties = properties;
        this.attributes = attributes;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String markKind() {
        return markKind;
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public List<Property> properties() {
        return properties;
    }

    @Override
    public List<String> attributes() {
        return attributes;
    }
}
