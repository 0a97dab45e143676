package dev.stack.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.drift.AuditLog;
import dev.stack.cloudflare.drift.Drift;
import dev.stack.core.mark.Owner;
import dev.stack.core.plan.Action;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The drift of a stage. {@link MarkdownView} lays the same sentences out for an issue or a job summary. */
public record DriftView(Owner owner, List<Drift> drift, Map<Drift, AuditLog.Author> authors, List<String> ignored) {
    public Page text() {
        Page page = new Page();
        for (Drift each : drift) {
            page.text(Style.YELLOW, Words.label(each.kind()) + " ").line(Style.BOLD, each.address());
            details(each).forEach(line -> page.line("  " + line));
            each.declaration().forEach(line -> page.unwrapped(Style.GREEN, "    " + line));
            page.line();
        }
        return page.line(Style.BOLD, summary());
    }

    public ObjectNode json() {
        ObjectNode json = JsonView.document(owner);
        ArrayNode entries = json.putArray("drift");
        for (Drift each : drift) {
            ObjectNode entry = entries.addObject()
                    .put("kind", Words.label(each.kind()))
                    .put("address", each.address())
                    .put("message", each.message())
                    .put("remedy", each.remedy());
            each.change().ifPresent(change -> entry.setAll(change.toJson().retain("action", "fields")));
            if (!each.declaration().isEmpty()) {
                entry.put("declaration", String.join("\n", each.declaration()));
            }
            authorOf(each)
                    .ifPresent(author -> entry.put("by", author.by())
                            .put("at", author.at().toString())
                            .put("dashboard", author.dashboard()));
        }
        return json.set("ignored", Json.array(ignored));
    }

    String summary() {
        String findings = Words.count(drift.size(), "finding");
        String verdict = drift.isEmpty() ? "No drift in " + owner : owner + " has drifted: " + findings;
        return verdict + (ignored.isEmpty() ? "." : " (ignoring " + String.join(", ", ignored) + ").");
    }

    /** What drifted, who changed it, and how to settle it. */
    List<String> details(Drift entry) {
        List<String> lines = new ArrayList<>(List.of(entry.message()));
        entry.change()
                .filter(change -> change.action() != Action.CREATE)
                .ifPresent(change -> change.fields()
                        .forEach(field -> lines.add(Glossary.sentence(field)
                                .orElseGet(() -> field.name() + ": " + FieldText.of(change, field)))));
        authorOf(entry)
                .ifPresent(author -> lines.add("Last changed by " + author.by()
                        + (author.dashboard() ? " in the dashboard" : "") + " at " + author.at() + "."));
        lines.add(entry.remedy());
        return lines;
    }

    private Optional<AuditLog.Author> authorOf(Drift entry) {
        return Optional.ofNullable(authors.get(entry));
    }
}
