package dev.stack.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cli.arguments.Format;
import dev.stack.cli.view.DiagnosticView;
import dev.stack.cli.view.Page;
import dev.stack.cli.view.Printable;
import dev.stack.cli.view.Style;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.UrlCredentials;
import dev.stack.core.value.Json;
import dev.stack.core.value.Redactor;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The only way to the standard streams. All that passes is scrubbed of secrets and of terminal escapes. */
public final class Console {
    private static final int NARROWEST = 20;
    private static final String ERASE_LINE = "\r\u001b[K";

    private final Host host;
    private final Redactor redactor = new Redactor();
    private final List<Diagnostic> warnings = new ArrayList<>();
    private final boolean plain;
    private @Nullable BufferedReader answers;
    private boolean showsStatus;
    private int measured;

    public Console(Host host) {
        this.host = host;
        this.plain = !host.environment().getOrDefault("NO_COLOR", "").isEmpty()
                || host.environment().getOrDefault("TERM", "").equals("dumb");
    }

    /** Tell it every secret as soon as it is read. */
    public Redactor redactor() {
        return redactor;
    }

    /** The one scrubber, which files pass too. */
    public String scrub(String text) {
        return UrlCredentials.mask(redactor.scrubOutput(text), redactor::allows);
    }

    /** To standard output. */
    public void result(Page page) {
        verbatim(render(page, host.terminals().out()));
    }

    /** As YAML if that is the format, and otherwise as JSON. Each text is scrubbed before any escaping could disguise it. */
    public void result(JsonNode document, Format format) {
        for (Diagnostic warning : warnings) {
            document.withArrayProperty("warnings").add(warning.toJson());
        }
        verbatim(Printable.json(serialized(scrub(document), format)));
    }

    public static String serialized(JsonNode document, Format format) {
        return format == Format.YAML ? YamlDocument.of(document) : Json.pretty(document) + "\n";
    }

    /** Markdown, or YAML that has all its odd text in double quotes. */
    public void document(String text) {
        verbatim(Printable.json(scrub(text)));
    }

    /** A value for {@code $(...)}, known to hold no secret. Only a terminal has its escapes spelt out. */
    public void value(String text) {
        verbatim((host.terminals().out() ? Printable.json(text) : text) + "\n");
    }

    /** For text that is known to hold no secret, and must arrive unchanged. */
    public synchronized void verbatim(String text) {
        eraseStatus();
        host.out().print(text);
    }

    /** To standard error. */
    public synchronized void note(Page page) {
        eraseStatus();
        host.err().print(render(page, host.terminals().err()));
    }

    public void note(String line) {
        note(new Page().line(line));
    }

    public void report(List<Diagnostic> diagnostics) {
        if (!diagnostics.isEmpty()) {
            note(DiagnosticView.of(diagnostics));
        }
    }

    /** Reports a warning now, and again in the JSON document that ends the run, be that a result or a failure. */
    public void warn(Diagnostic warning) {
        warnings.add(warning);
        report(List.of(warning));
    }

    /** A line that the next output replaces. Only a terminal shows it. */
    public synchronized void status(String line) {
        if (host.terminals().err() && !plain) {
            // A status that wraps could not be erased.
            String shown = scrub(line);
            int room = width(true) - 1;
            String cut = shown.length() > room ? shown.substring(0, room - "...".length()) + "..." : shown;
            note(new Page().exact(Style.FAINT, cut));
            showsStatus = true;
        }
    }

    public boolean canAsk() {
        return host.terminals().in()
                && (host.terminals().err() || host.terminals().out());
    }

    public boolean confirms(String question) {
        (host.terminals().err() ? host.err() : host.out()).print("\n" + Printable.line(question) + " [y/N] ");
        try {
            if (answers == null) {
                answers = new BufferedReader(new InputStreamReader(host.in(), UTF_8));
            }
            return String.valueOf(answers.readLine()).strip().matches("(?i)y|yes");
        } catch (IOException noAnswer) {
            return false;
        }
    }

    /** A result that a full disk swallowed must not pass for a success. */
    public void requireDelivered() {
        if (host.out().checkError()) {
            throw new StackException("cannot write to standard output", "Check where it is redirected to.");
        }
    }

    /** Each text by itself, since escaping would disguise a secret. */
    public JsonNode scrub(JsonNode node) {
        return Json.editTexts(node, this::scrub);
    }

    private String render(Page page, boolean toTerminal) {
        return page.render(toTerminal && !plain, width(toTerminal), this::scrub);
    }

    /** 0 where nothing is wrapped. */
    private synchronized int width(boolean isTerminal) {
        String columns = host.environment().getOrDefault("COLUMNS", "").strip();
        if (!columns.isEmpty() && columns.matches("[1-9]\\d{0,4}")) {
            return Math.max(NARROWEST, Integer.parseInt(columns));
        }
        if (isTerminal && measured == 0) {
            measured = Math.max(NARROWEST, host.terminals().columns().getAsInt());
        }
        return isTerminal ? measured : 0;
    }

    private void eraseStatus() {
        if (showsStatus) {
            host.err().print(ERASE_LINE);
            showsStatus = false;
        }
    }
}
