package dev.stack.cli.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A run of {@code stack}, such as {@code no-admin apply --adopt / lose PATCH secrets 1}.
 *
 * @param line the words after {@code stack}, behind any of these: {@code no-admin} runs without the admin credential,
 *     {@code other-admin} with that of another organisation, and {@code old-job} with the file and environment of an
 *     earlier apply
 */
record Command(String line, Optional<Fault> fault) implements Event {
    static final String PLAN_FILE = "saved.plan";
    static final String EVENTS_FILE = "events.jsonl";
    private static final Set<String> PREFIXES = Set.of("no-admin", "other-admin", "old-job");

    static Command parse(String text) {
        String[] parts = text.split(" / ", 2);
        return new Command(parts[0], parts.length == 1 ? Optional.empty() : Optional.of(Fault.parse(parts[1])));
    }

    Command with(Fault struck) {
        return new Command(line, Optional.of(struck));
    }

    Command plus(String flags) {
        return new Command(line + " " + flags, Optional.empty());
    }

    boolean has(String word) {
        return (" " + line + " ").contains(" " + word + " ");
    }

    boolean destroys() {
        return has("destroy") || has("prune");
    }

    boolean hasOwnAdmin() {
        return !has("no-admin") && !has("other-admin");
    }

    /** An apply that has all that it needs to bring the stage to the file. */
    boolean isFullApply() {
        return has("apply") && hasOwnAdmin() && !has("--without-secrets") && !has("--plan");
    }

    boolean isPossible(World world) {
        return (!has("old-job") || world.olderJob != null) && (!has("--plan") || world.savedPlan != null);
    }

    List<String> arguments() {
        List<String> words = new ArrayList<>();
        for (String word : line.split(" ")) {
            if (!PREFIXES.contains(word)) {
                words.add(word);
            }
            words.addAll(
                    switch (word) {
                        case "--out", "--plan" -> List.of(PLAN_FILE);
                        case "--target" -> List.of(StackFile.FIRST);
                        case "rotate" -> has("--due") ? List.of() : List.of(StackFile.FIRST);
                        case "prune" -> List.of("--stack", "chat", "--match", "dev");
                        default -> List.<String>of();
                    });
        }
        if (!has("plan")) {
            words.addAll(List.of("--yes", "--events", EVENTS_FILE));
        }
        if (!has("--plan") && !has("prune")) {
            words.addAll(List.of("--stage", "dev"));
        }
        return words;
    }

    @Override
    public String toString() {
        return line + fault.map(struck -> " / " + struck).orElse("");
    }
}
