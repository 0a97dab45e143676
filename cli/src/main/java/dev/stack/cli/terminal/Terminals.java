package dev.stack.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntSupplier;

/**
 * Which of the standard streams are terminals.
 *
 * @param columns finds out how wide the terminal is, which may take a process
 */
public record Terminals(boolean in, boolean out, boolean err, IntSupplier columns) {
    private static final int USUAL_COLUMNS = 80;

    public static final Terminals NONE = new Terminals(false, false, false, () -> 0);

    /** Java can only tell of input and output together, so Linux is asked about each stream. */
    public static Terminals ofThisProcess() {
        try {
            return new Terminals(isTerminal(0), isTerminal(1), isTerminal(2), Terminals::measure);
        } catch (IOException | UnsupportedOperationException notLinux) {
            return hasConsole() ? new Terminals(true, true, true, Terminals::measure) : NONE;
        }
    }

    /** Java cannot ask the terminal itself. Windows has no stty, and a serial line has no size. */
    private static int measure() {
        ProcessBuilder stty = new ProcessBuilder("/bin/stty", "size")
                .redirectInput(new File("/dev/tty"))
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        // It needs none of the keys that the environment holds.
        stty.environment().clear();
        try (InputStream answer = stty.start().getInputStream()) {
            String size = new String(answer.readAllBytes(), UTF_8).strip();
            boolean isRowsAndColumns = size.matches("\\d+ [1-9]\\d{0,4}");
            return isRowsAndColumns ? Integer.parseInt(size.substring(size.indexOf(' ') + 1)) : USUAL_COLUMNS;
        } catch (IOException unknown) {
            return USUAL_COLUMNS;
        }
    }

    private static boolean isTerminal(int descriptor) throws IOException {
        String device =
                Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
        return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty") || device.equals("/dev/console");
    }

    /** Java 22 to 24 offer a console without a terminal, and have a method to tell. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean hasConsole() {
        java.io.Console console = System.console();
        try {
            return console != null
                    && (Boolean) java.io.Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException beforeJava22) {
            return true;
        }
    }
}
