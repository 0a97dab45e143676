package dev.stack.cli.command.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.samskivert.mustache.Mustache;
import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.context.StackSource;
import dev.stack.cli.context.WorkingFolder;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.Page;
import dev.stack.cli.view.Style;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.StackLoader;
import dev.stack.core.value.Json;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code stack init --ci}. Each file, and the list of what is left to do, comes from a template in {@code ci/}. */
record InitPipelineCommand(Arguments arguments, WorkingFolder folder, StackSource source, Console console) {
    static final Flag CI = Flag.valued("--ci", "HOST", "Write the pipeline of the stack file, for github or gitlab.")
            .oneOf(List.of("github", "gitlab"));
    private static final Flag PREVIEWS =
            Flag.toggle("--previews", "Give each pull request a stage, pr-NUMBER, and clean it up.");
    private static final Flag APPROVAL = Flag.toggle("--approval", "Make the plan of a merge wait for a reviewer.");
    private static final Flag FROM =
            Flag.valued("--from", "REPO@REF", "Where jobs get stack. Default: a placeholder to replace.");
    private static final Flag BRANCH =
            Flag.valued("--branch", "NAME", "For GitHub, the repository's default branch. Default: main.");
    private static final Flag STAGE = Flags.STAGE.described("The stage that a merge deploys. Default: prod.");

    static final List<Flag> FLAGS = List.of(CI, PREVIEWS, APPROVAL, FROM, BRANCH, STAGE);

    private static final String PLACEHOLDER = "YOUR-ORG/stack@YOUR-REF";
    private static final Pattern ON_GITHUB =
            Pattern.compile("(?:https://github\\.com/)?([\\w.-]+/[\\w.-]+?)(?:\\.git)?");
    private static final Pattern SOURCE = Pattern.compile("([\\w./:~-]+)@(\\w[\\w./+-]*)");

    void run() {
        arguments.refuseTogether(CI, Flags.STACK, "A pipeline takes the stack's name from the file.");
        String host = arguments.text(CI).orElseThrow();
        String stack = source.loader().stackName();
        Path root = repositoryOf(source.file());
        Map<String, Object> model = model(stack, root);
        Map<Path, String> files = new LinkedHashMap<>();
        if (host.equals("github")) {
            files.put(root.resolve(".github/workflows/stack-" + stack + ".yml"), "github.yml");
            if (arguments.has(PREVIEWS)) {
                files.put(root.resolve(".github/workflows/stack-" + stack + "-previews.yml"), "github-previews.yml");
            }
        } else {
            Path main = root.resolve(".gitlab-ci.yml");
            files.put(root.resolve(".gitlab/stack-" + stack + ".yml"), "gitlab.yml");
            model.put("hasPipeline", Files.exists(main));
            model.put("jobStage", Files.exists(main) ? lastStageIn(main) : "deploy");
            if (!Files.exists(main)) {
                files.put(main, "gitlab-include.yml");
            }
        }
        for (Path file : files.keySet()) {
            if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
                throw new StackException(
                        shown(file) + " already exists",
                        "Nothing was written. Move it away, run this again, and compare the two.");
            }
        }
        Page page = new Page();
        files.forEach((file, template) -> {
            write(file, render(template, model));
            page.line(Style.GREEN, "Wrote " + shown(file) + ".");
        });
        render(host + ".txt", model).lines().forEach(line -> page.unwrapped(Style.PLAIN, line));
        console.result(page);
    }

    /** What the templates may name. */
    private Map<String, Object> model(String stack, Path root) {
        StackLoader loader = source.loader();
        String stage = StackSource.requireName("stage", arguments.text(STAGE).orElse("prod"));
        if (!loader.admits(stage)) {
            throw new StackException(
                    source.file() + " has no stage '" + stage + "' for a merge to deploy",
                    "Name one of its stages with --stage.");
        }
        Map<String, Object> model = new HashMap<>();
        addWhereStackComesFrom(model);
        model.put("stack", stack);
        model.put("stage", stage);
        model.put("approval", arguments.has(APPROVAL));
        model.put("production", StageNeeds.of(loader.loadWithoutSecrets(stage)));
        model.put("preview", arguments.has(PREVIEWS) ? StageNeeds.ofPreview(loader) : false);
        model.put("settings", StageNeeds.settings(loader));
        String branch = arguments.text(BRANCH).orElse("main");
        if (!branch.matches("\\w[\\w./-]*")) {
            throw Arguments.invalid(BRANCH, branch, "Give the name of one branch, such as main.");
        }
        model.put("branch", branch);
        Path absolute = source.file().toAbsolutePath().normalize();
        String file = root.relativize(absolute).toString().replace(File.separatorChar, '/');
        boolean isInRepository = Files.isRegularFile(root.resolve(file)) && !file.startsWith("../");
        if (!isInRepository || !file.matches("[^$\"'\\\\\\p{Cntrl}]+")) {
            throw new StackException(
                    "a pipeline cannot name the stack file " + source.file(),
                    "Keep it in the repository, under a path without quotes or '$'.");
        }
        model.put("file", file.matches("stack\\.ya?ml") && !arguments.has(Flags.FILE) ? false : file);
        return model;
    }

    private void addWhereStackComesFrom(Map<String, Object> model) {
        Matcher from = SOURCE.matcher(arguments.text(FROM).orElse(PLACEHOLDER));
        Matcher onGitHub = ON_GITHUB.matcher(from.matches() ? from.group(1) : "");
        boolean isAction = onGitHub.matches();
        boolean isUrl = from.matches() && from.group(1).contains("://");
        if (!isAction && !(isUrl && arguments.texts(CI).contains("gitlab"))) {
            // The value is not repeated, since a URL may hold a password.
            throw new StackException(
                    "--from names no repository and ref",
                    "Write OWNER/REPOSITORY@REF, as in acme/stack@v1.0.0. For GitLab, URL@REF works too, without a password.");
        }
        model.put("action", isAction ? onGitHub.group(1) + "@" + from.group(2) : "");
        model.put("url", isAction ? "https://github.com/" + onGitHub.group(1) + ".git" : from.group(1));
        model.put("ref", from.group(2));
        model.put("placeholder", !arguments.has(FROM));
    }

    /** The hosts read pipelines at the top of a repository only. Outside any, that is taken to be the current folder. */
    private Path repositoryOf(Path file) {
        return WorkingFolder.repositoryOf(file.toAbsolutePath().normalize().resolveSibling(""))
                .orElse(folder.path().toAbsolutePath().normalize());
    }

    /** In a team's last stage, a job of ours that fails or waits holds back none of theirs. */
    private String lastStageIn(Path pipeline) {
        String last = "deploy";
        try (MappingIterator<JsonNode> documents =
                new YAMLMapper().readerFor(JsonNode.class).readValues(pipeline.toFile())) {
            for (JsonNode document : documents.readAll()) {
                for (String stage : Json.texts(document.path("stages"))) {
                    last = stage.startsWith(".") || stage.isEmpty() ? last : stage;
                }
            }
        } catch (IOException unreadable) {
            throw new StackException("cannot read the stages in " + shown(pipeline), "Check that it is valid YAML.");
        }
        return last;
    }

    private Path shown(Path file) {
        return folder.path().toAbsolutePath().normalize().relativize(file);
    }

    /** The usual delimiters of Mustache are GitHub's too. */
    private static String render(String template, Map<String, Object> model) {
        Mustache.TemplateLoader resources = name -> new InputStreamReader(
                requireNonNull(InitPipelineCommand.class.getResourceAsStream("ci/" + name + ".mustache")), UTF_8);
        Mustache.Compiler compiler = Mustache.compiler().withDelims("<% %>").escapeHTML(false);
        return compiler.withLoader(resources).loadTemplate(template).execute(model);
    }

    private static void write(Path file, String text) {
        try {
            Files.createDirectories(file.resolveSibling(""));
            Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw StackException.ofFile("write", file, e);
        }
    }
}
