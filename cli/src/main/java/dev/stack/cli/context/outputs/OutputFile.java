package dev.stack.cli.context.outputs;

import dev.stack.cli.view.OutputsView;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.EnvFile;
import dev.stack.core.load.Inputs;
import dev.stack.core.load.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A file that is edited in place. Its other entries may be secrets, so no message quotes it. */
public final class OutputFile {
    /** Replaces a range of the text as it was read. */
    private record Edit(int start, int end, String text) {}

    private final Path path;
    private final String text;
    private final List<Edit> edits = new ArrayList<>();

    /** A file that is missing reads as empty. */
    public OutputFile(Path path) {
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS) && !Files.isRegularFile(path)) {
            throw new StackException(path + " is neither a file nor a link to one", "Name a file, such as .dev.vars.");
        }
        TextFile read = Files.exists(path) ? TextFile.readExactly(path, new Inputs()) : new TextFile("", false);
        this.path = path;
        this.text = read.text();
        // Writing would change the invalid bytes. UTF-16 without a byte-order mark shows in its zeros.
        if (read.damaged() || text.contains("\0")) {
            throw errorAt(text.indexOf('\uFFFD'), "the file is not UTF-8", "Save it as UTF-8, as Wrangler needs it.");
        }
    }

    /** Edits it as an env file. Each line of a name is updated, since readers differ on which one wins. */
    public void setVariables(Map<String, String> values) {
        Map<String, String> missing = new LinkedHashMap<>(values);
        for (EnvFile.Assignment old : EnvFile.assignments(path, text)) {
            String value = values.get(old.name());
            if (value != null) {
                missing.remove(old.name());
                String quote = text.substring(old.start(), old.end()).replaceFirst("(?s)^([\"'`]?).*", "$1");
                boolean keepsQuote = !quote.isEmpty() && value.matches("[^\"'`$\\\\\r\n]*");
                String written = keepsQuote ? quote + value + quote : OutputsView.quoted(old.name(), value);
                // What was written may end in a comment, which lies beyond the value.
                if (!text.startsWith(withLineEnds(written), old.start())
                        || old.end() > old.start() + withLineEnds(written).length()) {
                    replace(old.start(), old.end(), written);
                }
            }
        }
        if (!missing.isEmpty() || !Files.exists(path)) {
            boolean endsLine = text.matches("(?s)\uFEFF?|.*[\r\n]");
            replace(text.length(), text.length(), (endsLine ? "" : "\n") + OutputsView.dotenv(missing));
        }
    }

    public boolean isOutOfDate() {
        return !edits.isEmpty();
    }

    /** Replaces the file in one step. A link stays a link, and the file keeps its permissions; a new one is private. */
    public void write() {
        StringBuilder edited = new StringBuilder();
        int copied = 0;
        edits.sort(Comparator.comparingInt(Edit::start));
        for (Edit edit : edits) {
            edited.append(text, copied, edit.start()).append(withLineEnds(edit.text()));
            copied = edit.end();
        }
        edited.append(text.substring(copied));
        try {
            Path target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
            Path draft = Files.createTempFile(target.getParent(), target.getFileName() + ".", ".tmp");
            try {
                if (Files.exists(target)) {
                    Files.copy(target, draft, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.COPY_ATTRIBUTES);
                }
                Files.writeString(draft, edited, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.SYNC);
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw StackException.ofFile("write", path, e);
        }
    }

    String text() {
        return text;
    }

    void replace(int start, int end, String replacement) {
        edits.add(new Edit(start, end, replacement));
    }

    StackException errorAt(int offset, String message, String remedy) {
        Position place = new SourceFile("", text).positionOf(Math.max(0, Math.min(offset, text.length())));
        SourceFile source = SourceFile.unquoted(path.toString());
        return new StackException(
                Diagnostic.error(message, remedy).at(new Position(source, place.line(), place.column())));
    }

    private String withLineEnds(String lines) {
        return text.contains("\r\n") ? lines.replace("\n", "\r\n") : lines;
    }
}
