package dev.stack.cli.manual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Does what a reader of the manual does: runs each line of a page's {@code sh} blocks, and answers each question with yes.
 * A {@code text} block is what the command before it prints, where a line of three dots stands for any lines.
 */
record PageFollower(Project project) {
    private static final Pattern BLOCK = Pattern.compile("(?s)```(sh|text)\n(.*?)```");

    /** Returns all that was printed. A command must succeed without a warning, unless the page shows its error. */
    String follow(String page) {
        StringBuilder printed = new StringBuilder();
        String last = "";
        for (MatchResult block : BLOCK.matcher(page).results().toList()) {
            if (block.group(1).equals("text")) {
                assertThat(last).containsSubsequence(excerpts(block.group(2)));
                continue;
            }
            List<String> lines = block.group(2).replace("\\\n", "").lines().toList();
            boolean endsInError = page.startsWith("\n\n```text\nerror:", block.end());
            for (int i = 0; i < lines.size(); i++) {
                last = run(lines.get(i), endsInError && i == lines.size() - 1 ? 1 : 0);
                printed.append(last);
            }
        }
        return printed.toString();
    }

    static List<String> excerpts(String shown) {
        return Stream.of(shown.split("\\.\\.\\.\n"))
                .filter(part -> !part.isEmpty())
                .toList();
    }

    /** The content of the page's first block in that language. */
    static String firstBlock(String page, String language) {
        int start = page.indexOf('\n', page.indexOf("```" + language)) + 1;
        return page.substring(start, page.indexOf("```", start));
    }

    private String run(String line, int exitCode) {
        if (line.startsWith("mkdir ") || line.contains("=...")) {
            return "";
        }
        if (line.startsWith("export ")) {
            project.set(line.replaceAll("export |=.*", ""), line.replaceFirst(".*=", ""));
            return "";
        }
        String command = line.replaceFirst("^curl \"\\$\\((.*?)\\).*", "$1").replaceFirst("^\\./", "");
        assertThat(command).startsWith("stack ");
        Result result = project.runAtTerminal(
                new ByteArrayInputStream("y\n".getBytes(UTF_8)),
                command.substring("stack ".length()).replace("'", "").split(" "));
        assertThat(result.code()).as("%s%n%s", line, result.all()).isEqualTo(exitCode);
        assertThat(result.err()).doesNotContain("warning");
        return result.all();
    }
}
