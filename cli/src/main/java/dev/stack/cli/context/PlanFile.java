package dev.stack.cli.context;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cli.view.Printable;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.TextFile;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.SavedPlan;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The file of a saved plan. It passes the scrubber like all output. A text that was masked is followed by its
 * fingerprint, by which an apply knows the text again.
 */
public record PlanFile(Path path, String text) {
    private static final int MAX_BYTES = 32 << 20;
    private static final String FINGERPRINT = " #fingerprint:";

    public static PlanFile read(String typed, WorkingFolder folder) {
        Path path = folder.input(typed);
        return new PlanFile(
                path, TextFile.of(folder.reader().read(path, MAX_BYTES)).text());
    }

    /** Refuses to replace anything but an earlier plan, since a slip of the finger could name the stack file. */
    public static PlanFile toWrite(Path path) {
        PlanFile file = new PlanFile(
                path, Files.isRegularFile(path) ? TextFile.read(path, MAX_BYTES).text() : "");
        if (!file.text.isBlank() && !SavedPlan.looksLikeOne(file.text)) {
            throw new StackException(
                    path + " exists and is not a saved plan", "Name another file, or remove that one first.");
        }
        return file;
    }

    /** As it is written, with its masks. */
    public SavedPlan saved() {
        return SavedPlan.parse(path.toString(), text);
    }

    /** For people, to whom the fingerprints say nothing. */
    public Plan toShow() {
        UnaryOperator<String> maskOnly =
                each -> each.contains(FINGERPRINT) ? each.substring(0, each.lastIndexOf(FINGERPRINT)) : each;
        String shown = editWork(saved().toText(), maskOnly);
        return SavedPlan.parse(path.toString(), shown).toShow();
    }

    /** For a comparison: each masked text is put back where the current plan has that very text. */
    public SavedPlan unmaskedBy(SavedPlan current, Fingerprints fingerprints) {
        if (!text.contains(FINGERPRINT)) {
            return saved();
        }
        Set<String> candidates = new HashSet<>();
        editWork(current.toText(), each -> {
            candidates.add(each);
            return each;
        });
        return SavedPlan.parse(path.toString(), editWork(text, each -> {
            int at = each.lastIndexOf(FINGERPRINT);
            return at < 0
                    ? each
                    : candidates.stream()
                            .filter(candidate ->
                                    fingerprints.compare(each.substring(at + FINGERPRINT.length()), candidate)
                                            == Fingerprints.Match.SAME)
                            .findFirst()
                            .orElse(each);
        }));
    }

    public void write(SavedPlan plan, Fingerprints fingerprints, UnaryOperator<String> scrub) {
        String scrubbed = editWork(plan.toText(), each -> {
            String shown = scrub.apply(each);
            return shown.equals(each) ? each : shown + FINGERPRINT + fingerprints.of(each);
        });
        try {
            Files.writeString(path, Printable.json(scrubbed));
        } catch (IOException e) {
            throw StackException.ofFile("write", path, e);
        }
    }

    /** Leaves the texts at the top, which say what the plan is for and are needed before there is a current one. */
    private static String editWork(String plan, UnaryOperator<String> edit) {
        ObjectNode edited = Json.object();
        UnaryOperator<JsonNode> editNested = value -> value.isContainerNode() ? Json.editTexts(value, edit) : value;
        Json.parse(plan).orElseThrow().forEachEntry((name, value) -> edited.set(name, editNested.apply(value)));
        return Json.pretty(edited) + "\n";
    }
}
