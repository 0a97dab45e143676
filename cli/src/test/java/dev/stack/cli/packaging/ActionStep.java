package dev.stack.cli.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.stack.cli.fixtures.Shell;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Starts the action's script with the variables that action.yml gives it. {@link GitHubPipelineIT} runs whole workflows. */
final class ActionStep {
    private static final Pattern ASSIGNMENT = Pattern.compile("(?ms)^(\\w+)(?:<<(\\S+)\\n(.*?)\\n\\2$|=([^\\n]*))");

    /** The action is used by its path, so it has no repository and no ref. */
    private final Map<String, String> context = new HashMap<>(Map.of(
            "github.token", "made-up-github-token",
            "github.event.pull_request.number", "7",
            "github.action_repository", "",
            "github.action_ref", ""));

    private final Shell shell;

    ActionStep(Shell shell) throws IOException {
        this(shell, Dist.installed(shell));
    }

    /** Takes what stands for the launcher in the action's own folder, with nothing to build. */
    ActionStep(Shell shell, Path launcher) throws IOException {
        this.shell = shell;
        shell.set("CI", true).set("GITHUB_REPOSITORY", "acme/chat").set("RUNNER_TEMP", shell.folder);
        shell.set("GITHUB_ACTION_PATH", shell.folder.resolve("action")).set("REAL", Shell.CHECKOUT);
        for (String place : List.of("action/stack", "tools/bin/stack")) {
            shell.script(place, "exec '" + launcher + "' \"$@\"");
        }
        shell.sh("cp -R \"$REAL/packaging\" \"$REAL/install.sh\" action").succeeds();
        shell.set("PATH", shell.folder.resolve("tools/bin") + ":" + System.getenv("PATH"));
        shell.script("tools/bin/gh", """
                echo "$GH_TOKEN $*" >>"$RUNNER_TEMP/gh.log"
                for last; do :; done
                case $last in
                  body=@*) cp "${last#body=@}" "$RUNNER_TEMP/comment" ;;
                  *) cat "$RUNNER_TEMP/gh.answer" ;;
                esac
                """);
        shell.write("gh.answer", "");
        for (String file : List.of("GITHUB_OUTPUT", "GITHUB_ENV", "GITHUB_STEP_SUMMARY")) {
            shell.set(file, shell.write(file, ""));
        }
    }

    static JsonNode yaml(String file) throws IOException {
        return new YAMLMapper().readTree(Shell.CHECKOUT.resolve(file).toFile());
    }

    /** As for {@code uses: acme/stack@REF}. */
    ActionStep usingRelease(Releases releases, String ref) {
        shell.set("GITHUB_SERVER_URL", releases.host());
        context.putAll(Map.of("github.action_repository", "acme/stack", "github.action_ref", ref));
        return this;
    }

    Shell.Running start(Map<String, String> with) throws IOException {
        JsonNode action = yaml("action.yml");
        assertThat(action.path("inputs").fieldNames()).toIterable().containsAll(with.keySet());
        action.path("inputs")
                .forEachEntry((name, input) ->
                        context.put("inputs." + name, with.getOrDefault(name, Json.text(input, "default"))));
        JsonNode step = action.at("/runs/steps/0");
        Shell process = new Shell(shell.folder);
        process.environment.putAll(shell.environment);
        step.path("env")
                .forEachEntry((name, value) ->
                        process.set(name, context.get(value.asText().replaceAll("[${} ]", ""))));
        shell.write("GITHUB_OUTPUT", "");
        return process.start("bash", "-ec", Json.text(step, "run"));
    }

    /** The assignments in one of the runner's files. */
    Map<String, String> read(String file) throws IOException {
        return ASSIGNMENT
                .matcher(shell.read(file))
                .results()
                .collect(Collectors.toMap(
                        match -> match.group(1), match -> match.group(match.group(2) == null ? 4 : 3)));
    }
}
