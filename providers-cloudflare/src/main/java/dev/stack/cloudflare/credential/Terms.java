package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.Facts;
import dev.stack.core.mark.Mark;
import dev.stack.core.value.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * What is asked of a credential that an issuer makes: by the file, or by the mark of the last apply.
 *
 * @param project "" at an issuer that has none
 * @param overlap how long a replaced credential stays valid; empty where the apply that replaces it also revokes it
 * @param version "" for a minted key
 * @param permissions those of {@link #PERMISSIONS} that a token has
 * @param commandDigest stands for the command that delivers a token; "" where there is none
 */
public record Terms(
        String project,
        Optional<Duration> rotateAfter,
        Optional<Duration> overlap,
        Optional<Duration> expiresAfter,
        Budget budget,
        String version,
        Set<String> permissions,
        String commandDigest) {

    public static final Duration USUAL_OVERLAP = Duration.ofHours(1);

    /** What a token may have beside Run. A mark stores their places in this list, so it may only grow at its end. */
    public static final List<String> PERMISSIONS = List.of("Workers AI Read", "AI Gateway Read");

    static Terms recordedIn(Mark mark) {
        List<String> words = new ArrayList<>(mark.get(Facts.TERMS).orElse(List.of()));
        words.addAll(List.of("", "", "", ""));
        long bits = mark.get(Facts.PERMISSIONS).orElse(0L);
        return new Terms(
                mark.get(Facts.PROJECT).orElse(""),
                Durations.parse(words.get(0)),
                Durations.parse(words.get(1)).or(() -> defaultOverlap(mark)),
                Durations.parse(words.get(2)),
                Budget.ofWord(words.get(3)),
                mark.get(Facts.VERSION).orElse(""),
                PERMISSIONS.stream().filter(name -> (bits & bit(name)) != 0).collect(Collectors.toSet()),
                mark.get(Facts.COMMAND).orElse(""));
    }

    /** Records all but the project, which a mark has to name before a key is minted there. */
    Mark recordIn(Mark mark) {
        String overlapText = overlap.equals(defaultOverlap(mark)) ? "" : text(overlap);
        String words = String.join(".", text(rotateAfter), overlapText, text(expiresAfter), budget.toWord());
        long bits = permissions.stream().mapToLong(Terms::bit).sum();
        return mark.with(Facts.TERMS, List.of(words.replaceFirst("\\.+$", "")))
                .with(Facts.VERSION, version)
                .with(Facts.PERMISSIONS, Optional.of(bits).filter(any -> any != 0))
                .with(Facts.COMMAND, commandDigest);
    }

    /** These terms, with those of the wanted terms that can change without a new credential. */
    Terms updatedInPlace(Terms wanted) {
        String command = wanted.commandDigest.isEmpty() ? "" : commandDigest;
        return new Terms(
                project,
                wanted.rotateAfter,
                wanted.overlap,
                expiresAfter,
                wanted.budget,
                version,
                permissions,
                command);
    }

    /** What is still needed once the secret holds no issued credential. */
    Terms overlapOnly() {
        return new Terms(project, Optional.empty(), overlap, Optional.empty(), Budget.NONE, "", Set.of(), "");
    }

    /** The terms that are texts, by their names in the file. One that is not set is "". */
    public Map<String, String> texts() {
        Map<String, String> texts = new LinkedHashMap<>();
        texts.put("project", project);
        texts.put("version", version);
        texts.put("permissions", String.join(", ", new TreeSet<>(permissions)));
        texts.put("rotateAfter", text(rotateAfter));
        texts.put("overlap", text(overlap));
        texts.put("expiresAfter", text(expiresAfter));
        return texts;
    }

    /** As a file writes it, or "". */
    static String text(Optional<Duration> duration) {
        return duration.map(found -> Durations.format(found.toSeconds())).orElse("");
    }

    private static Optional<Duration> defaultOverlap(Mark mark) {
        return Optional.of(USUAL_OVERLAP).filter(usual -> mark.kind().equals(CopiedMarks.KEY_KIND));
    }

    private static long bit(String permission) {
        return 1L << PERMISSIONS.indexOf(permission);
    }
}
