package dev.stack.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.inventory.StageContents;
import dev.stack.cloudflare.inventory.StageContents.LiveResource;
import dev.stack.core.mark.Owner;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.function.UnaryOperator;

/** What a stage has at Cloudflare. */
public record ContentsView(Owner owner, StageContents contents) {
    public Page text() {
        String place = contents.account().destination();
        String title = owner + (place.isEmpty() ? "" : " in " + place);
        Page page = new Page().line(Style.BOLD, title + (contents.resources().isEmpty() ? " owns nothing." : ""));
        for (LiveResource resource : contents.resources()) {
            page.line()
                    .text("  ")
                    .cell(Style.BOLD, resource.address(), resource.address().length() + 2)
                    .line(Style.FAINT, Wording.identity(resource.address(), resource.type(), resource.id()));
            resource.remarks().forEach(remark -> page.line(Style.FAINT, "    " + remark));
            if (!resource.properties().isEmpty()) {
                Shape shape = FieldText.shapeOf(resource.type(), "");
                FieldText.block(shape, resource.properties(), "      ", Style.PLAIN, page);
            }
        }
        return page;
    }

    public ObjectNode json() {
        ObjectNode json = JsonView.document(owner);
        ArrayNode resources = json.putArray("resources");
        for (LiveResource resource : contents.resources()) {
            ObjectNode row = resources.addObject().put("address", resource.address());
            row.put("type", resource.type()).put("id", resource.id()).set("properties", resource.properties());
            row.set("remarks", Json.array(resource.remarks()));
        }
        return JsonView.withDiagnostics(json, List.of());
    }

    /** The text as an indented block of code, in which nothing needs escaping. */
    public String markdown(UnaryOperator<String> scrub) {
        return text().render(false, scrub).indent(4);
    }
}
