package dev.stack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Usage;
import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.core.mark.Fact;
import dev.stack.core.value.Words;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The manual keeps up with the product. */
class ManualTest {
    private static final Path ROOT = Path.of("..");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");

    /** A word has a letter or a digit, so the bars of a table do not count. */
    @Test
    void theManualIsShortEnoughToFinish() throws IOException {
        long words = 0;
        for (Path page : pages()) {
            if (!page.startsWith(ROOT.resolve("docs/internals"))) {
                words += Stream.of(Files.readString(page).split("\\s+"))
                        .filter(word -> word.chars().anyMatch(Character::isLetterOrDigit))
                        .count();
            }
        }

        assertThat(words).isBetween(1L, 20_000L);
    }

    @Test
    void everyCommandAndOptionIsDocumented() throws IOException {
        String commands = Files.readString(ROOT.resolve("docs/reference/commands.md"));
        StringBuilder manual = new StringBuilder();
        for (Path page : pages()) {
            manual.append(Files.readString(page));
        }

        for (Usage command : Commands.MENU.commands()) {
            assertThat(commands).contains("`" + command.name() + "`");
            assertThat(command.flags()).extracting(Flag::name).allMatch(flag -> manual.indexOf(flag) >= 0);
        }
    }

    @Test
    void everyQuirkOfTheSandboxIsListedAsAnAssumption() throws IOException {
        assertThat(Files.readString(ROOT.resolve("docs/internals/assumptions.md")))
                .contains(Stream.of(Quirk.values())
                        .map(quirk -> "| `" + Words.label(quirk) + "` |")
                        .toList());
    }

    @Test
    void everyFactOfACredentialsMarkIsDocumented() throws IOException, IllegalAccessException {
        List<String> names = new ArrayList<>();
        for (Field field : Facts.class.getFields()) {
            if (field.get(null) instanceof Fact<?> fact) {
                names.add("`" + fact.name() + "`");
            }
        }

        assertThat(Files.readString(ROOT.resolve("docs/internals/marks.md"))).contains(names);
    }

    @Test
    void theReadmeListsEveryPage() throws IOException {
        assertThat(Files.readString(ROOT.resolve("README.md")))
                .contains(pages().stream()
                        .skip(1)
                        .map(page -> "(" + ROOT.relativize(page) + ")")
                        .toList());
    }

    @Test
    void everyMessageUnderTroubleshootingIsOneOfOurs() throws IOException {
        StringBuilder sources = new StringBuilder();
        for (String module : List.of("core", "sandbox", "providers-cloudflare", "operations", "cli")) {
            try (Stream<Path> files = Files.walk(ROOT.resolve(module).resolve("src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    sources.append(Files.readString(file));
                }
            }
        }

        assertThat(Files.readAllLines(ROOT.resolve("docs/guides/troubleshooting.md")).stream()
                        .filter(line -> line.startsWith("| `"))
                        .flatMap(line -> Stream.of(line.split("`", -1)[1].split(" \u2026 "))))
                .isNotEmpty()
                .allMatch(words -> sources.indexOf(words) >= 0);
    }

    @Test
    void everyLinkLeadsSomewhere() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path page : pages()) {
            for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                if (!Files.exists(target)
                        || (link.group(2) != null && !anchorsOf(target).contains(link.group(2)))) {
                    broken.add(page.getFileName() + " " + link.group());
                }
            }
        }

        assertThat(broken).isEmpty();
    }

    private static List<String> anchorsOf(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .strip()
                        .replace(' ', '-'))
                .toList();
    }

    private static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(ROOT.resolve("README.md")),
                            docs.filter(file -> file.toString().endsWith(".md")))
                    .toList();
        }
    }
}
